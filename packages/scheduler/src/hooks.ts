import type { Body, SettingName } from '@rtos/core';
import type { Tcb } from './tcb';

/** The design's code that the kernel calls. */
export interface KernelHooks {
  idle?: Body;
  tick?: Body;
  mallocFailed?: Body;
  stackOverflow?: Body<[task: Tcb]>;
  daemonStartup?: Body;
}

/** Each hook's C name, and the setting that turns it on. */
export const HOOKS = {
  idle: { cName: 'vApplicationIdleHook', setting: 'useIdleHook' },
  tick: { cName: 'vApplicationTickHook', setting: 'useTickHook' },
  mallocFailed: { cName: 'vApplicationMallocFailedHook', setting: 'useMallocFailedHook' },
  stackOverflow: { cName: 'vApplicationStackOverflowHook', setting: 'checkForStackOverflow' },
  daemonStartup: { cName: 'vApplicationDaemonTaskStartupHook', setting: 'useDaemonStartupHook' },
} as const satisfies Record<keyof KernelHooks, { cName: string; setting: SettingName }>;
