export {
  analyse,
  type Analysis,
  type AnalysisOptions,
  assertNoFindings,
  type AssertOptions,
  formatFinding,
  type Statistics,
} from '@rtos/analysis';
export type { Finding, Settings, SystemState } from '@rtos/core';
export { type CoRoutine, type CoRoutineOptions, createCoRoutine, scheduleCoRoutines } from '@rtos/coroutine';
export { createEventGroup, type EventGroup, type WaitBitsOptions } from '@rtos/event-groups';
export {
  type Exploration,
  explore,
  type ExploredFinding,
  type ExploreOptions,
  replayToken,
} from '@rtos/explore';
export {
  type Board,
  type BoardDevice,
  type BoardInterrupt,
  type BoardOptions,
  defineBoard,
  type Firmware,
  type FirmwareOptions,
  loadFirmware,
  type Machine,
  machineOf,
  readBoard,
  type Replacement,
  type SerialInput,
  type Uart,
} from '@rtos/firmware';
export { heap1 } from '@rtos/heap-1';
export { heap2 } from '@rtos/heap-2';
export { heap3 } from '@rtos/heap-3';
export { heap4, type HeapOptions } from '@rtos/heap-4';
export { heap5, type Heap5Options } from '@rtos/heap-5';
export { cortexM0 } from '@rtos/port-cortex-m0';
export { cortexM3 } from '@rtos/port-cortex-m3';
export { cortexM3Mpu } from '@rtos/port-cortex-m3-mpu';
export { genericPort } from '@rtos/port-generic';
export {
  type CountingSemaphoreOptions,
  createBinarySemaphore,
  createCountingSemaphore,
  createMutex,
  createQueue,
  createQueueSet,
  createRecursiveMutex,
  type IsrReceipt,
  type IsrResult,
  type Mutex,
  type Queue,
  type QueueOptions,
  type QueueSet,
  type QueueSetOptions,
  type RecursiveMutex,
  type Semaphore,
} from '@rtos/queue';
export type {
  HeapApi,
  Hooks,
  Notification,
  NotifyResult,
  NotifyWaitOptions,
  NotifyWaitResult,
  ObjectOptions,
  StatusApi,
  TaskStatus,
  Timeout,
  WakeTime,
} from '@rtos/scheduler';
export {
  type BufferIsrResult,
  createBatchingBuffer,
  createMessageBuffer,
  createStreamBuffer,
  type MessageBuffer,
  type MessageBufferOptions,
  type StreamBuffer,
  type StreamBufferOptions,
} from '@rtos/stream-buffer';
export {
  type Body,
  createSystem,
  type Cycles,
  defineSystem,
  type Design,
  type Duration,
  FOREVER,
  type InterruptOptions,
  type InterruptsApi,
  type Operation,
  reviseDesign,
  type Rtos,
  type RunOptions,
  type Steps,
  type System,
  type SystemOptions,
  type Task,
  type TaskOptions,
  type TickDuration,
  type Ticks,
} from '@rtos/system';
export {
  createTimer,
  pendFunctionCall,
  pendFunctionCallFromISR,
  type Timer,
  type TimerOptions,
} from '@rtos/timers';
