import type { SettingName, Settings } from '@rtos/core';

const MAIN_SETTINGS: readonly SettingName[] = [
  'cpuClockHz',
  'tickRateHz',
  'usePreemption',
  'useTimeSlicing',
  'maxPriorities',
  'minimalStackSize',
  'totalHeapSize',
  'supportDynamicAllocation',
  'supportStaticAllocation',
  'useMutexes',
  'useTimers',
  'checkForStackOverflow',
  'useMallocFailedHook',
  'priorityBits',
  'maxSyscallInterruptPriority',
];
const TIMER_SETTINGS: readonly SettingName[] = [
  'timerTaskPriority',
  'timerQueueLength',
  'timerTaskStackDepth',
];

/** Those that are shown without `--all`. */
export function mainSettingsOf(settings: Settings): SettingName[] {
  return MAIN_SETTINGS.flatMap((name) =>
    name === 'useTimers' && settings.useTimers ? [name, ...TIMER_SETTINGS] : [name],
  );
}
