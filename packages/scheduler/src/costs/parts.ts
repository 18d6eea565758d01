// The pieces that the real kernel's paths are made of. A call costs the sum of the pieces on the path that it takes.
import type { Cycles } from '@rtos/core';

/** One piece of the kernel's code. */
export interface Cost {
  /** Spent wherever it is charged or, if the piece is a critical section, after that. */
  readonly cycles: Cycles;
  /** Spent inside its critical section, if it has one. */
  readonly maskedCycles: Cycles;
  /** How far below the caller's stack pointer the paths through it go. */
  readonly stackBytes: number;
}

// prettier-ignore
export const COST_PARTS = [
  // Masks, switches and lists.
  'criticalSection', 'enterCritical', 'exitCritical', 'inlineMask', 'requestSwitch', 'yield', 'yieldFromISR',
  'suspendAll', 'resumeAll', 'pendedTask', 'pendedTicks', 'pendedTick', 'makeReady', 'leaveEventList', 'wakeFirst',
  'yieldPending', 'beginWait', 'joinEventList', 'joinDelayedList', 'itemPassed',
  // memcpy goes a byte at a time when the length is short or an address is odd. memset fills stacks and buffers.
  'copy', 'copyByte', 'copyLong', 'copyLongByte', 'fillByte',
  // The kernel's handlers and tasks.
  'tick', 'tickWhileSuspended', 'tickWakes', 'tickWakesTask', 'tickHook', 'switchContext', 'switchWhileSuspended', 'stackCheck', 'idleTask',
  // Tasks.
  'createTask', 'nameLetter', 'addTask', 'deleteTask', 'deleteSelf', 'startScheduler', 'delay', 'delayUntil', 'abortDelay',
  'suspend', 'findNextWake', 'resume', 'resumeFromISR', 'setPriority', 'changePriority', 'changeReadyList', 'setTimeout', 'checkTimeout',
  'notify', 'notifyFromISR', 'notifyGiveFromISR', 'notifyTake', 'notifyWait', 'notifyBlocks', 'notifyClear',
  // The heap.
  'allocate', 'allocated', 'allocatePassesBlock', 'free', 'freePassesBlock', 'deleteObject',
  // Queues and semaphores.
  'createQueue', 'createMutex', 'queueReset', 'queueCall', 'queueSend', 'queueSendToFront', 'queueFull', 'queueReceive',
  'queuePeek', 'queueEmpty', 'semaphoreTake', 'mutexTake', 'mutexGive', 'recursiveMutex', 'recursiveTake', 'recursiveGive', 'inherit', 'disinherit',
  'queueLock', 'queueCheck', 'queueTimeLimit', 'queueUnlock', 'queueLastLook', 'queueSetCheck', 'queueSetPost', 'queueSetSelect',
  'queueSendFromISR', 'queueGiveFromISR', 'queueReceiveFromISR', 'queuePeekFromISR', 'queueFailsFromISR',
  // Event groups.
  'createGroup', 'deleteGroup', 'setBits', 'groupWaiter', 'groupRelease', 'clearBits', 'waitBits', 'syncBits',
  'groupBlocks', 'groupLastLook',
  // Timers.
  'createTimer', 'openTimerQueue', 'timerCommand', 'timerCommandFromISR', 'pendCall', 'timerLoop', 'timerWait', 'timerObey',
  'timerSchedule', 'timerExpire', 'timerPendedCall',
  // Stream and message buffers.
  'createBuffer', 'bufferReset', 'bufferSend', 'bufferSendFromISR', 'bufferReceive', 'bufferReceiveFromISR', 'bufferWrite',
  'bufferRead', 'bufferWraps', 'bufferLookForSpace', 'bufferLookForData', 'bufferBlocks', 'bufferSignal', 'bufferWakes',
  'bufferSignalFromISR', 'bufferWakesFromISR',
  // Getters: by their guard, or by their own name where they stand out.
  'getter', 'criticalGetter', 'isrGetter', 'eTaskGetState', 'uxTaskPriorityGet', 'xTaskGetSchedulerState', 'pcTaskGetName',
  'uxQueueMessagesWaitingFromISR', 'xEventGroupGetBitsFromISR', 'xStreamBufferBytesAvailable',
  'xStreamBufferSpacesAvailable', 'uxTaskGetStackHighWaterMark', 'stackWordScanned',
] as const;

export type CostParts = Readonly<Record<(typeof COST_PARTS)[number], Cost>>;

export const FREE: Cost = { cycles: 0, maskedCycles: 0, stackBytes: 0 };
