// The one table of FreeRTOS's C calls. Our headers' declarations are generated from it, and each function in it is served.
import { MESSAGE_BUFFER, STREAM_BUFFER } from './buffers';
import { type CHeader, header } from './declaration';
import { EVENT_GROUPS } from './event-groups';
import { QUEUE, SEMAPHORE } from './queues';
import { TASK } from './tasks';
import { TIMERS } from './timers';

const PORTABLE = header(
  'portable',
  `
  void vPortEnterCritical(void)
  void vPortExitCritical(void)
  void vPortValidateInterruptPriority(void)
  [portUSING_MPU_WRAPPERS]
  void vPortSwitchToUserMode(void)
  BaseType_t xPortIsTaskPrivileged(void)
  [configSUPPORT_DYNAMIC_ALLOCATION]
  void *pvPortMalloc(size_t bytes)
  void *pvPortCalloc(size_t count, size_t bytesEach)
  void vPortFree(void *block)
  size_t xPortGetFreeHeapSize(void)
  size_t xPortGetMinimumEverFreeHeapSize(void)
  void xPortResetHeapMinimumEverFreeHeapSize(void)
  void vPortGetHeapStats(HeapStats_t *statistics)
  void vPortDefineHeapRegions(const HeapRegion_t *regions)
  void vPortInitialiseBlocks(void)
  void vPortHeapResetState(void)
  `,
);

const CO_ROUTINE = header(
  'croutine',
  `
  [configUSE_CO_ROUTINES]
  BaseType_t xCoRoutineCreate(crCOROUTINE_CODE code, UBaseType_t priority, UBaseType_t index)
  void vCoRoutineSchedule(void)
  void vCoRoutineAddToDelayedList(TickType_t ticks, List_t *waitList)
  void vCoRoutineResetState(void)
  `,
  `
  crQUEUE_SEND_FROM_ISR(queue, item, woken) = xQueueCRSendFromISR(queue, item, woken)
  crQUEUE_RECEIVE_FROM_ISR(queue, item, woken) = xQueueCRReceiveFromISR(queue, item, woken)
  `,
);

/** Every call of a single-core FreeRTOS V11.3.0, by header. */
export const C_HEADERS: readonly CHeader[] = [
  PORTABLE,
  TASK,
  QUEUE,
  SEMAPHORE,
  TIMERS,
  EVENT_GROUPS,
  STREAM_BUFFER,
  MESSAGE_BUFFER,
  CO_ROUTINE,
];
