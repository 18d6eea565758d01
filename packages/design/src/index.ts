export { analyse, type Analysis, assertNoFindings, formatFinding } from '@rtos/analysis';
export { type CoRoutine, createCoRoutine, scheduleCoRoutines } from '@rtos/coroutine';
export { createEventGroup, type EventGroup } from '@rtos/event-groups';
export { type Exploration, explore, replayToken } from '@rtos/explore';
export {
  type Board,
  defineBoard,
  type Firmware,
  loadFirmware,
  type Machine,
  machineOf,
  readBoard,
} from '@rtos/firmware';
export { heap1 } from '@rtos/heap-1';
export { heap2 } from '@rtos/heap-2';
export { heap3 } from '@rtos/heap-3';
export { heap4 } from '@rtos/heap-4';
export { heap5 } from '@rtos/heap-5';
export { cortexM0 } from '@rtos/port-cortex-m0';
export { cortexM3 } from '@rtos/port-cortex-m3';
export { cortexM3Mpu } from '@rtos/port-cortex-m3-mpu';
export { genericPort } from '@rtos/port-generic';
export {
  createBinarySemaphore,
  createCountingSemaphore,
  createMutex,
  createQueue,
  createQueueSet,
  createRecursiveMutex,
  type Mutex,
  type Queue,
  type QueueSet,
  type RecursiveMutex,
  type Semaphore,
} from '@rtos/queue';
export {
  createBatchingBuffer,
  createMessageBuffer,
  createStreamBuffer,
  type MessageBuffer,
  type StreamBuffer,
} from '@rtos/stream-buffer';
export {
  type Body,
  createSystem,
  type Cycles,
  defineSystem,
  type Design,
  type Duration,
  FOREVER,
  type Operation,
  reviseDesign,
  type Rtos,
  type Steps,
  type System,
  type Task,
  type TickDuration,
  type Ticks,
} from '@rtos/system';
export { createTimer, pendFunctionCall, pendFunctionCallFromISR, type Timer } from '@rtos/timers';
