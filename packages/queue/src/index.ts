// For designs.
export type { IsrReceipt, IsrResult } from './from-isr';
export { createMutex, createRecursiveMutex, Mutex, RecursiveMutex } from './mutex';
export { createQueue, Queue, type QueueOptions } from './queue';
export { QueueHandle } from './queue-handle';
export { createQueueSet, QueueSet, type QueueSetOptions } from './queue-set';
export {
  type CountingSemaphoreOptions,
  createBinarySemaphore,
  createCountingSemaphore,
  Semaphore,
} from './semaphore';

// For packages that build on queues.
export { createControlBlock } from './creation';
export * from './deprecated';
export { sendFromISR } from './from-isr';
export { copyOf } from './items';
export type { QueueControlBlock } from './queue-control-block';
export { QueueRegistry } from './registry';
export { receive, send } from './transfer';
/** @internal */
export type { ItemStore } from './queue-control-block';
