/** One `FreeRTOSConfig.h` setting. */
export interface SettingDefinition<Value extends number | boolean = number | boolean> {
  readonly cName: string;
  /** What older headers call it. */
  readonly formerCName?: string;
  /** What a design gets when it says nothing. */
  readonly modelDefault: Value;
  /** What FreeRTOS uses when a header says nothing. Undefined where the header must say. */
  readonly kernelDefault: Value | undefined;
  readonly min: number;
  readonly max: number;
}

const REQUIRED = undefined;
const UINT32_MAX = 0xffffffff;

function flag(
  cName: string,
  modelDefault: boolean,
  kernelDefault: boolean | undefined,
): SettingDefinition<boolean> {
  return { cName, modelDefault, kernelDefault, min: 0, max: 1 };
}

function count(
  cName: string,
  modelDefault: number,
  kernelDefault: number | undefined,
  [min, max]: [number, number],
): SettingDefinition<number> {
  return { cName, modelDefault, kernelDefault, min, max };
}

/** Every setting that changes a run or an object's size, by its TypeScript name. */
export const SETTINGS = {
  cpuClockHz: count('configCPU_CLOCK_HZ', 72_000_000, REQUIRED, [1, UINT32_MAX]),
  /** 0 means that the tick timer counts processor cycles. */
  sysTickClockHz: count('configSYSTICK_CLOCK_HZ', 0, 0, [0, UINT32_MAX]),
  tickRateHz: count('configTICK_RATE_HZ', 1000, REQUIRED, [1, UINT32_MAX]),
  use16BitTicks: flag('configUSE_16_BIT_TICKS', false, REQUIRED),
  initialTickCount: count('configINITIAL_TICK_COUNT', 0, 0, [0, UINT32_MAX]),
  priorityBits: count('configPRIO_BITS', 4, REQUIRED, [1, 8]),
  maxSyscallInterruptPriority: count('configMAX_SYSCALL_INTERRUPT_PRIORITY', 80, REQUIRED, [0, UINT32_MAX]),

  usePreemption: flag('configUSE_PREEMPTION', true, REQUIRED),
  useTimeSlicing: flag('configUSE_TIME_SLICING', true, true),
  idleShouldYield: flag('configIDLE_SHOULD_YIELD', true, true),
  maxPriorities: count('configMAX_PRIORITIES', 8, REQUIRED, [1, 4096]),
  minimalStackSize: count('configMINIMAL_STACK_SIZE', 128, REQUIRED, [1, 1 << 24]),
  maxTaskNameLength: count('configMAX_TASK_NAME_LEN', 16, 16, [1, 4096]),

  totalHeapSize: count('configTOTAL_HEAP_SIZE', 32_768, REQUIRED, [0, 1 << 30]),
  supportDynamicAllocation: flag('configSUPPORT_DYNAMIC_ALLOCATION', true, true),
  supportStaticAllocation: flag('configSUPPORT_STATIC_ALLOCATION', false, false),
  clearMemoryOnFree: flag('configHEAP_CLEAR_MEMORY_ON_FREE', false, false),

  useMutexes: flag('configUSE_MUTEXES', true, false),
  useRecursiveMutexes: flag('configUSE_RECURSIVE_MUTEXES', true, false),
  useCountingSemaphores: flag('configUSE_COUNTING_SEMAPHORES', true, false),
  useQueueSets: flag('configUSE_QUEUE_SETS', true, false),
  queueRegistrySize: count('configQUEUE_REGISTRY_SIZE', 0, 0, [0, 65_535]),
  useTaskNotifications: flag('configUSE_TASK_NOTIFICATIONS', true, true),
  notificationEntries: count('configTASK_NOTIFICATION_ARRAY_ENTRIES', 1, 1, [1, 4096]),
  useEventGroups: flag('configUSE_EVENT_GROUPS', true, true),
  useStreamBuffers: flag('configUSE_STREAM_BUFFERS', true, true),
  useStreamBufferCallbacks: flag('configUSE_SB_COMPLETED_CALLBACK', false, false),
  useTimers: flag('configUSE_TIMERS', false, false),
  timerTaskPriority: count('configTIMER_TASK_PRIORITY', 2, REQUIRED, [0, UINT32_MAX]),
  timerQueueLength: count('configTIMER_QUEUE_LENGTH', 10, REQUIRED, [0, 1 << 24]),
  timerTaskStackDepth: count('configTIMER_TASK_STACK_DEPTH', 256, REQUIRED, [0, 1 << 24]),
  useCoRoutines: flag('configUSE_CO_ROUTINES', false, false),
  maxCoRoutinePriorities: count('configMAX_CO_ROUTINE_PRIORITIES', 2, REQUIRED, [0, 4096]),

  useIdleHook: flag('configUSE_IDLE_HOOK', false, REQUIRED),
  useTickHook: flag('configUSE_TICK_HOOK', false, REQUIRED),
  useMallocFailedHook: flag('configUSE_MALLOC_FAILED_HOOK', false, false),
  useDaemonStartupHook: flag('configUSE_DAEMON_TASK_STARTUP_HOOK', false, false),
  checkForStackOverflow: count('configCHECK_FOR_STACK_OVERFLOW', 0, 0, [0, 3]),

  useTraceFacility: flag('configUSE_TRACE_FACILITY', false, false),
  generateRunTimeStats: flag('configGENERATE_RUN_TIME_STATS', false, false),
  useStatsFormatting: flag('configUSE_STATS_FORMATTING_FUNCTIONS', false, false),
  useApplicationTaskTag: flag('configUSE_APPLICATION_TASK_TAG', false, false),
  threadLocalPointers: count('configNUM_THREAD_LOCAL_STORAGE_POINTERS', 0, 0, [0, 4096]),
  recordStackHighAddress: flag('configRECORD_STACK_HIGH_ADDRESS', false, false),
  usePosixErrno: flag('configUSE_POSIX_ERRNO', false, false),
  useMiniListItem: flag('configUSE_MINI_LIST_ITEM', true, true),
  useListIntegrityBytes: flag('configUSE_LIST_DATA_INTEGRITY_CHECK_BYTES', false, false),

  includeDelay: flag('INCLUDE_vTaskDelay', true, false),
  includeDelayUntil: {
    ...flag('INCLUDE_xTaskDelayUntil', true, false),
    formerCName: 'INCLUDE_vTaskDelayUntil',
  },
  includeAbortDelay: flag('INCLUDE_xTaskAbortDelay', true, false),
  includeDelete: flag('INCLUDE_vTaskDelete', true, false),
  includeSuspend: flag('INCLUDE_vTaskSuspend', true, false),
  includeResumeFromISR: flag('INCLUDE_xTaskResumeFromISR', true, true),
  includePrioritySet: flag('INCLUDE_vTaskPrioritySet', true, false),
  includePriorityGet: flag('INCLUDE_uxTaskPriorityGet', true, false),
  includeGetState: flag('INCLUDE_eTaskGetState', true, false),
  includeGetHandle: flag('INCLUDE_xTaskGetHandle', true, false),
  includeGetIdleTaskHandle: flag('INCLUDE_xTaskGetIdleTaskHandle', true, false),
  includeGetCurrentTaskHandle: flag('INCLUDE_xTaskGetCurrentTaskHandle', true, true),
  includeGetSchedulerState: flag('INCLUDE_xTaskGetSchedulerState', true, false),
  includeStackHighWaterMark: flag('INCLUDE_uxTaskGetStackHighWaterMark', true, false),
  includeStackHighWaterMark2: flag('INCLUDE_uxTaskGetStackHighWaterMark2', true, false),
  includeGetMutexHolder: {
    ...flag('INCLUDE_xSemaphoreGetMutexHolder', true, false),
    formerCName: 'INCLUDE_xQueueGetMutexHolder',
  },
  includePendFunctionCall: flag('INCLUDE_xTimerPendFunctionCall', false, false),
} as const;
