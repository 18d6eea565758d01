// The calls that designs make most. Each is a constant, so that making it creates no function.
import type { Ticks } from '@rtos/core';
import { type CallKind, invalidArgument } from '@rtos/scheduler';
import { type IsrResult, sendFromISR } from './from-isr';
import { copyOf } from './items';
import type { QueueControlBlock } from './queue-control-block';
import { receive, send, take } from './transfer';

export const SEND: CallKind<boolean, QueueControlBlock, unknown, Ticks> = {
  name: 'xQueueSend',
  scope: 'task',
  body: (queue, item, wait) => send(queue, copyOf(item), queue.kernel.waitIn(wait), 'back'),
};

export const SEND_FROM_ISR: CallKind<IsrResult, QueueControlBlock, unknown> = {
  name: 'xQueueSendFromISR',
  scope: 'isr',
  body: (queue, item) => sendFromISR(queue, copyOf(item), 'back'),
};

export const RECEIVE: CallKind<unknown, QueueControlBlock, Ticks> = {
  name: 'xQueueReceive',
  scope: 'task',
  body: (queue, wait) => receive(queue, queue.kernel.waitIn(wait)),
};

export const TAKE: CallKind<boolean, QueueControlBlock, Ticks> = {
  name: 'xSemaphoreTake',
  scope: 'task',
  body: (queue, wait) => take(asSemaphore(queue), queue.kernel.waitIn(wait)),
};

export const GIVE: CallKind<boolean, QueueControlBlock> = {
  name: 'xSemaphoreGive',
  scope: 'task',
  body: (queue) => send(asSemaphore(queue), undefined, 0, 'back'),
};

export const GIVE_FROM_ISR: CallKind<IsrResult, QueueControlBlock> = {
  name: 'xSemaphoreGiveFromISR',
  scope: 'isr',
  body: (queue) => sendFromISR(asSemaphore(queue), undefined, 'back'),
};

/** C cannot tell a queue's handle from a semaphore's, so the kernel checks. */
export function asSemaphore(queue: QueueControlBlock): QueueControlBlock {
  if (queue.itemSize === 0) return queue;
  throw invalidArgument(
    `${queue.kernel.cpu.callName} was given ${queue.label}, which is not a semaphore.`,
    'Use the queue calls on a queue.',
  );
}
