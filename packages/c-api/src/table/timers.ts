import { type CHeader, header } from './declaration';

const FUNCTIONS = `
  [configUSE_TIMERS]
  BaseType_t xTimerGenericCommandFromTask(TimerHandle_t timer, BaseType_t command, TickType_t value, BaseType_t *woken, TickType_t wait)
  BaseType_t xTimerGenericCommandFromISR(TimerHandle_t timer, BaseType_t command, TickType_t value, BaseType_t *woken, TickType_t wait)
  BaseType_t xTimerIsTimerActive(TimerHandle_t timer)
  const char *pcTimerGetName(TimerHandle_t timer)
  void *pvTimerGetTimerID(TimerHandle_t timer)
  void vTimerSetTimerID(TimerHandle_t timer, void *id)
  void vTimerSetReloadMode(TimerHandle_t timer, BaseType_t autoReload)
  BaseType_t xTimerGetReloadMode(TimerHandle_t timer)
  UBaseType_t uxTimerGetReloadMode(TimerHandle_t timer)
  TickType_t xTimerGetPeriod(TimerHandle_t timer)
  TickType_t xTimerGetExpiryTime(TimerHandle_t timer)
  TaskHandle_t xTimerGetTimerDaemonTaskHandle(void)
  void vTimerResetState(void)
  [configUSE_TIMERS configSUPPORT_DYNAMIC_ALLOCATION]
  TimerHandle_t xTimerCreate(const char *name, TickType_t period, BaseType_t autoReload, void *id, TimerCallbackFunction_t callback)
  [configUSE_TIMERS configSUPPORT_STATIC_ALLOCATION]
  TimerHandle_t xTimerCreateStatic(const char *name, TickType_t period, BaseType_t autoReload, void *id, TimerCallbackFunction_t callback, StaticTimer_t *buffer)
  BaseType_t xTimerGetStaticBuffer(TimerHandle_t timer, StaticTimer_t **buffer)
  [configUSE_TIMERS INCLUDE_xTimerPendFunctionCall]
  BaseType_t xTimerPendFunctionCall(PendedFunction_t code, void *first, uint32_t second, TickType_t wait)
  BaseType_t xTimerPendFunctionCallFromISR(PendedFunction_t code, void *first, uint32_t second, BaseType_t *woken)
  [configUSE_TIMERS configUSE_TRACE_FACILITY]
  void vTimerSetTimerNumber(TimerHandle_t timer, UBaseType_t number)
  UBaseType_t uxTimerGetTimerNumber(TimerHandle_t timer)
`;

const MACROS = `
  xTimerStart(timer, wait) = xTimerGenericCommandFromTask(timer, tmrCOMMAND_START, xTaskGetTickCount(), NULL, wait)
  xTimerReset(timer, wait) = xTimerGenericCommandFromTask(timer, tmrCOMMAND_RESET, xTaskGetTickCount(), NULL, wait)
  xTimerStop(timer, wait) = xTimerGenericCommandFromTask(timer, tmrCOMMAND_STOP, 0, NULL, wait)
  xTimerChangePeriod(timer, period, wait) = xTimerGenericCommandFromTask(timer, tmrCOMMAND_CHANGE_PERIOD, period, NULL, wait)
  xTimerDelete(timer, wait) = xTimerGenericCommandFromTask(timer, tmrCOMMAND_DELETE, 0, NULL, wait)
  xTimerStartFromISR(timer, woken) = xTimerGenericCommandFromISR(timer, tmrCOMMAND_START_FROM_ISR, xTaskGetTickCountFromISR(), woken, 0)
  xTimerResetFromISR(timer, woken) = xTimerGenericCommandFromISR(timer, tmrCOMMAND_RESET_FROM_ISR, xTaskGetTickCountFromISR(), woken, 0)
  xTimerStopFromISR(timer, woken) = xTimerGenericCommandFromISR(timer, tmrCOMMAND_STOP_FROM_ISR, 0, woken, 0)
  xTimerChangePeriodFromISR(timer, period, woken) = xTimerGenericCommandFromISR(timer, tmrCOMMAND_CHANGE_PERIOD_FROM_ISR, period, woken, 0)
`;

export const TIMERS: CHeader = header('timers', FUNCTIONS, MACROS);
