import { type CHeader, header } from './declaration';

const FUNCTIONS = `
  void vTaskStartScheduler(void)
  void vTaskEndScheduler(void)
  void vTaskSuspendAll(void)
  BaseType_t xTaskResumeAll(void)
  BaseType_t xTaskCatchUpTicks(TickType_t ticks)
  BaseType_t xTaskIncrementTick(void)
  TickType_t xTaskGetTickCount(void)
  TickType_t xTaskGetTickCountFromISR(void)
  BaseType_t xTaskGetSchedulerState(void)
  UBaseType_t uxTaskGetNumberOfTasks(void)
  TaskHandle_t xTaskGetCurrentTaskHandle(void)
  TaskHandle_t xTaskGetCurrentTaskHandleForCore(BaseType_t core)
  char *pcTaskGetName(TaskHandle_t task)
  void vTaskSetTimeOutState(TimeOut_t *timeout)
  void vTaskInternalSetTimeOutState(TimeOut_t *timeout)
  BaseType_t xTaskCheckForTimeOut(TimeOut_t *timeout, TickType_t *ticksLeft)
  void vTaskMissedYield(void)
  void vTaskResetState(void)
  [configSUPPORT_DYNAMIC_ALLOCATION]
  BaseType_t xTaskCreate(TaskFunction_t code, const char *name, configSTACK_DEPTH_TYPE stackDepth, void *parameter, UBaseType_t priority, TaskHandle_t *created)
  [configSUPPORT_STATIC_ALLOCATION]
  TaskHandle_t xTaskCreateStatic(TaskFunction_t code, const char *name, configSTACK_DEPTH_TYPE stackDepth, void *parameter, UBaseType_t priority, StackType_t *stack, StaticTask_t *buffer)
  BaseType_t xTaskGetStaticBuffers(TaskHandle_t task, StackType_t **stack, StaticTask_t **buffer)
  [portUSING_MPU_WRAPPERS]
  void vTaskAllocateMPURegions(TaskHandle_t task, const MemoryRegion_t *regions)
  [portUSING_MPU_WRAPPERS configSUPPORT_DYNAMIC_ALLOCATION]
  BaseType_t xTaskCreateRestricted(const TaskParameters_t *definition, TaskHandle_t *created)
  [portUSING_MPU_WRAPPERS configSUPPORT_STATIC_ALLOCATION]
  BaseType_t xTaskCreateRestrictedStatic(const TaskParameters_t *definition, TaskHandle_t *created)
  [INCLUDE_vTaskDelete]
  void vTaskDelete(TaskHandle_t task)
  [INCLUDE_vTaskDelay]
  void vTaskDelay(TickType_t ticks)
  [INCLUDE_xTaskDelayUntil]
  BaseType_t xTaskDelayUntil(TickType_t *previousWake, TickType_t period)
  [INCLUDE_xTaskAbortDelay]
  BaseType_t xTaskAbortDelay(TaskHandle_t task)
  [INCLUDE_uxTaskPriorityGet]
  UBaseType_t uxTaskPriorityGet(TaskHandle_t task)
  UBaseType_t uxTaskPriorityGetFromISR(TaskHandle_t task)
  [INCLUDE_uxTaskPriorityGet configUSE_MUTEXES]
  UBaseType_t uxTaskBasePriorityGet(TaskHandle_t task)
  UBaseType_t uxTaskBasePriorityGetFromISR(TaskHandle_t task)
  [INCLUDE_vTaskPrioritySet]
  void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority)
  [INCLUDE_vTaskSuspend]
  void vTaskSuspend(TaskHandle_t task)
  void vTaskResume(TaskHandle_t task)
  [INCLUDE_vTaskSuspend INCLUDE_xTaskResumeFromISR]
  BaseType_t xTaskResumeFromISR(TaskHandle_t task)
  []
  eTaskState eTaskGetState(TaskHandle_t task)
  [INCLUDE_xTaskGetHandle]
  TaskHandle_t xTaskGetHandle(const char *name)
  [INCLUDE_xTaskGetIdleTaskHandle]
  TaskHandle_t xTaskGetIdleTaskHandle(void)
  TaskHandle_t xTaskGetIdleTaskHandleForCore(BaseType_t core)
  [INCLUDE_uxTaskGetStackHighWaterMark]
  UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t task)
  [INCLUDE_uxTaskGetStackHighWaterMark2]
  configSTACK_DEPTH_TYPE uxTaskGetStackHighWaterMark2(TaskHandle_t task)
  [configUSE_APPLICATION_TASK_TAG]
  void vTaskSetApplicationTaskTag(TaskHandle_t task, TaskHookFunction_t tag)
  TaskHookFunction_t xTaskGetApplicationTaskTag(TaskHandle_t task)
  TaskHookFunction_t xTaskGetApplicationTaskTagFromISR(TaskHandle_t task)
  BaseType_t xTaskCallApplicationTaskHook(TaskHandle_t task, void *parameter)
  [configNUM_THREAD_LOCAL_STORAGE_POINTERS]
  void vTaskSetThreadLocalStoragePointer(TaskHandle_t task, BaseType_t index, void *value)
  void *pvTaskGetThreadLocalStoragePointer(TaskHandle_t task, BaseType_t index)
  [configUSE_TRACE_FACILITY]
  void vTaskGetInfo(TaskHandle_t task, TaskStatus_t *status, BaseType_t measureStack, eTaskState state)
  UBaseType_t uxTaskGetSystemState(TaskStatus_t *statuses, UBaseType_t length, configRUN_TIME_COUNTER_TYPE *totalRunTime)
  UBaseType_t uxTaskGetTaskNumber(TaskHandle_t task)
  void vTaskSetTaskNumber(TaskHandle_t task, UBaseType_t number)
  [configUSE_TRACE_FACILITY configUSE_STATS_FORMATTING_FUNCTIONS]
  void vTaskListTasks(char *text, size_t bytes)
  [configUSE_TRACE_FACILITY configUSE_STATS_FORMATTING_FUNCTIONS configGENERATE_RUN_TIME_STATS]
  void vTaskGetRunTimeStatistics(char *text, size_t bytes)
  [configGENERATE_RUN_TIME_STATS]
  configRUN_TIME_COUNTER_TYPE ulTaskGetRunTimeCounter(TaskHandle_t task)
  configRUN_TIME_COUNTER_TYPE ulTaskGetRunTimePercent(TaskHandle_t task)
  [configGENERATE_RUN_TIME_STATS INCLUDE_xTaskGetIdleTaskHandle]
  configRUN_TIME_COUNTER_TYPE ulTaskGetIdleRunTimeCounter(void)
  configRUN_TIME_COUNTER_TYPE ulTaskGetIdleRunTimePercent(void)
  [configUSE_TICKLESS_IDLE]
  void vTaskStepTick(TickType_t ticks)
  eSleepModeStatus eTaskConfirmSleepModeStatus(void)
  [configUSE_TASK_NOTIFICATIONS]
  BaseType_t xTaskGenericNotify(TaskHandle_t task, UBaseType_t index, uint32_t value, eNotifyAction action, uint32_t *previous)
  BaseType_t xTaskGenericNotifyFromISR(TaskHandle_t task, UBaseType_t index, uint32_t value, eNotifyAction action, uint32_t *previous, BaseType_t *woken)
  void vTaskGenericNotifyGiveFromISR(TaskHandle_t task, UBaseType_t index, BaseType_t *woken)
  BaseType_t xTaskGenericNotifyWait(UBaseType_t index, uint32_t clearOnEntry, uint32_t clearOnExit, uint32_t *value, TickType_t wait)
  uint32_t ulTaskGenericNotifyTake(UBaseType_t index, BaseType_t clear, TickType_t wait)
  BaseType_t xTaskGenericNotifyStateClear(TaskHandle_t task, UBaseType_t index)
  uint32_t ulTaskGenericNotifyValueClear(TaskHandle_t task, UBaseType_t index, uint32_t bits)
`;

const MACROS = `
  vTaskDelayUntil(previousWake, period) = (void)xTaskDelayUntil(previousWake, period)
  vTaskList(text) = vTaskListTasks(text, configSTATS_BUFFER_MAX_LENGTH)
  vTaskGetRunTimeStats(text) = vTaskGetRunTimeStatistics(text, configSTATS_BUFFER_MAX_LENGTH)
  xTaskNotify(task, value, action) = xTaskGenericNotify(task, 0, value, action, NULL)
  xTaskNotifyIndexed(task, index, value, action) = xTaskGenericNotify(task, index, value, action, NULL)
  xTaskNotifyAndQuery(task, value, action, previous) = xTaskGenericNotify(task, 0, value, action, previous)
  xTaskNotifyAndQueryIndexed(task, index, value, action, previous) = xTaskGenericNotify(task, index, value, action, previous)
  xTaskNotifyGive(task) = xTaskGenericNotify(task, 0, 0, eIncrement, NULL)
  xTaskNotifyGiveIndexed(task, index) = xTaskGenericNotify(task, index, 0, eIncrement, NULL)
  xTaskNotifyFromISR(task, value, action, woken) = xTaskGenericNotifyFromISR(task, 0, value, action, NULL, woken)
  xTaskNotifyIndexedFromISR(task, index, value, action, woken) = xTaskGenericNotifyFromISR(task, index, value, action, NULL, woken)
  xTaskNotifyAndQueryFromISR(task, value, action, previous, woken) = xTaskGenericNotifyFromISR(task, 0, value, action, previous, woken)
  xTaskNotifyAndQueryIndexedFromISR(task, index, value, action, previous, woken) = xTaskGenericNotifyFromISR(task, index, value, action, previous, woken)
  vTaskNotifyGiveFromISR(task, woken) = vTaskGenericNotifyGiveFromISR(task, 0, woken)
  vTaskNotifyGiveIndexedFromISR(task, index, woken) = vTaskGenericNotifyGiveFromISR(task, index, woken)
  xTaskNotifyWait(clearOnEntry, clearOnExit, value, wait) = xTaskGenericNotifyWait(0, clearOnEntry, clearOnExit, value, wait)
  xTaskNotifyWaitIndexed(index, clearOnEntry, clearOnExit, value, wait) = xTaskGenericNotifyWait(index, clearOnEntry, clearOnExit, value, wait)
  ulTaskNotifyTake(clear, wait) = ulTaskGenericNotifyTake(0, clear, wait)
  ulTaskNotifyTakeIndexed(index, clear, wait) = ulTaskGenericNotifyTake(index, clear, wait)
  xTaskNotifyStateClear(task) = xTaskGenericNotifyStateClear(task, 0)
  xTaskNotifyStateClearIndexed(task, index) = xTaskGenericNotifyStateClear(task, index)
  ulTaskNotifyValueClear(task, bits) = ulTaskGenericNotifyValueClear(task, 0, bits)
  ulTaskNotifyValueClearIndexed(task, index, bits) = ulTaskGenericNotifyValueClear(task, index, bits)
`;

export const TASK: CHeader = header('task', FUNCTIONS, MACROS);
