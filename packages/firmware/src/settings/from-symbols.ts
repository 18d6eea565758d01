// What a file without macros still tells of its configuration: by what is linked, and how large it is.
import type { SettingName } from '@rtos/core';
import type { KernelFile } from './kernel-file';
import { type Found, found } from './origin';

export type Evidence = Partial<Record<SettingName, Found<number> | undefined>>;

/** What is in a file only when a setting is on. A linker discards what is not used, so absence proves nothing. */
const LINKED_BY: Readonly<Partial<Record<SettingName, readonly string[]>>> = {
  supportDynamicAllocation: ['xTaskCreate', 'xTaskGenericCreate', 'xQueueGenericCreate'],
  supportStaticAllocation: ['xTaskCreateStatic', 'xQueueGenericCreateStatic'],
  useMutexes: ['xTaskPriorityDisinherit', 'xQueueCreateMutex', 'xQueueCreateMutexStatic'],
  useRecursiveMutexes: ['xQueueTakeMutexRecursive', 'xQueueGiveMutexRecursive'],
  useCountingSemaphores: ['xQueueCreateCountingSemaphore', 'xQueueCreateCountingSemaphoreStatic'],
  useQueueSets: ['xQueueCreateSet', 'xQueueAddToSet', 'prvNotifyQueueSetContainer'],
  useTraceFacility: ['uxTaskGetSystemState', 'vTaskGetInfo'],
  useStatsFormatting: ['vTaskList', 'vTaskListTasks', 'vTaskGetRunTimeStats', 'vTaskGetRunTimeStatistics'],
  useApplicationTaskTag: ['vTaskSetApplicationTaskTag', 'xTaskGetApplicationTaskTag'],
  useCoRoutines: ['xCoRoutineCreate'],
  useTimers: ['xTimerCreateTimerTask', 'xTimerQueue'],
  includeDelay: ['vTaskDelay'],
  includeDelayUntil: ['xTaskDelayUntil', 'vTaskDelayUntil'],
  includeAbortDelay: ['xTaskAbortDelay'],
  includeDelete: ['vTaskDelete', 'xTasksWaitingTermination'],
  includeSuspend: ['vTaskSuspend', 'xSuspendedTaskList'],
  includeResumeFromISR: ['xTaskResumeFromISR'],
  includePrioritySet: ['vTaskPrioritySet'],
  includePriorityGet: ['uxTaskPriorityGet', 'uxTaskPriorityGetFromISR'],
  includeGetState: ['eTaskGetState'],
  includeGetHandle: ['xTaskGetHandle'],
  includeGetIdleTaskHandle: ['xTaskGetIdleTaskHandle'],
  includeGetCurrentTaskHandle: ['xTaskGetCurrentTaskHandle'],
  includeGetSchedulerState: ['xTaskGetSchedulerState'],
  includeStackHighWaterMark: ['uxTaskGetStackHighWaterMark'],
  includeStackHighWaterMark2: ['uxTaskGetStackHighWaterMark2'],
  includeGetMutexHolder: ['xQueueGetMutexHolder', 'xQueueGetMutexHolderFromISR'],
  includePendFunctionCall: ['xTimerPendFunctionCall', 'xTimerPendFunctionCallFromISR'],
};

/** What the kernel itself uses when a setting is on, so that its absence shows the setting to be off. */
const NEEDED_BY: Readonly<Partial<Record<SettingName, readonly string[]>>> = {
  supportStaticAllocation: ['vApplicationGetIdleTaskMemory'],
  supportDynamicAllocation: ['pvPortMalloc'],
  useTimers: ['xTimerCreateTimerTask', 'xTimerQueue'],
  includeDelete: ['xTasksWaitingTermination'],
  includeSuspend: ['xSuspendedTaskList'],
  useIdleHook: ['vApplicationIdleHook'],
  useTickHook: ['vApplicationTickHook'],
  useMallocFailedHook: ['vApplicationMallocFailedHook'],
  useDaemonStartupHook: ['vApplicationDaemonTaskStartupHook'],
  generateRunTimeStats: ['ulTaskSwitchedInTime'],
};

/** The settings that must be on, whatever a macro says: the kernel offers some calls for either of two settings. */
export function linkedFacilities(file: KernelFile): Evidence {
  const evidence: Evidence = {};
  for (const [setting, names] of Object.entries(LINKED_BY)) {
    const name = file.firstOf(...names);
    if (name) evidence[setting as SettingName] = found(1, 'symbol', `${name} is linked`);
  }
  return evidence;
}

/** Beside those of `LINKED_BY`, the settings that only matter to a file that has one of these. */
const USED_BY: Readonly<Partial<Record<SettingName, readonly string[]>>> = {
  queueRegistrySize: ['vQueueAddToRegistry'],
  totalHeapSize: ['ucHeap'],
  clearMemoryOnFree: ['vPortFree'],
  notificationEntries: ['xTaskGenericNotifyWait', 'ulTaskGenericNotifyTake'],
  useStreamBufferCallbacks: ['xStreamBufferGenericCreate', 'xStreamBufferGenericCreateStatic'],
  maxCoRoutinePriorities: ['xCoRoutineCreate'],
  timerTaskPriority: ['xTimerQueue'],
  timerQueueLength: ['xTimerQueue'],
  timerTaskStackDepth: ['xTimerQueue'],
  useEventGroups: [],
  useStreamBuffers: [],
};

/** Whether no value of a setting could change what this file does. */
export function isIrrelevant(file: KernelFile, name: SettingName): boolean {
  if (name === 'maxSyscallInterruptPriority') return file.elf.attributes.architecture === 'v6-M';
  const users = LINKED_BY[name] ?? USED_BY[name];
  return users !== undefined && !file.firstOf(...users);
}

export function evidenceFromSymbols(file: KernelFile): Evidence {
  const presence = (names: readonly string[], whenOn = 1): Found<number> => {
    const name = file.firstOf(...names);
    return name ? found(whenOn, 'symbol', `${name} is linked`) : found(0, 'symbol', `no ${names[0]}`);
  };
  const count = (variable: string, itemBytes: number | undefined): Found<number> | undefined => {
    const items = (file.sizeOf(variable) ?? NaN) / (itemBytes ?? NaN);
    return Number.isInteger(items) ? found(items, 'symbol', `the size of ${variable}`) : undefined;
  };
  const listBytes = file.sizeOf('xDelayedTaskList1');
  const { tickBytes } = file;
  return {
    ...Object.fromEntries(Object.entries(NEEDED_BY).map(([setting, names]) => [setting, presence(names)])),
    // The second method includes the first.
    checkForStackOverflow: presence(['vApplicationStackOverflowHook'], 2),
    use16BitTicks: tickBytes ? found(Number(tickBytes === 2), 'symbol', 'the size of xTickCount') : undefined,
    maxPriorities: count('pxReadyTasksLists', listBytes),
    maxCoRoutinePriorities: count('pxReadyCoRoutineLists', listBytes),
    queueRegistrySize: count('xQueueRegistry', 8),
    totalHeapSize: count('ucHeap', 1),
  };
}
