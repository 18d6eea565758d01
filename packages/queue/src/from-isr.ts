import { Fault } from '@rtos/core';
import type { Position, QueueControlBlock } from './queue-control-block';

/** What a `FromISR` call gives. Pass `woke` to `rtos.yieldFromISR`. */
export interface IsrResult {
  readonly ok: boolean;
  /** It woke a task that is more urgent than the interrupted one: `*pxHigherPriorityTaskWoken`. */
  readonly woke: boolean;
}

export interface IsrReceipt<Item> extends IsrResult {
  readonly item: Item | undefined;
}

export function sendFromISR<Item>(queue: QueueControlBlock<Item>, item: Item, position: Position): IsrResult {
  const { kernel, holder } = queue;
  if (holder !== undefined) {
    throw new Fault('mutex-in-isr', {
      message: `${kernel.cpu.callName} gave ${queue.label}, which ${holder.label} holds. A mutex belongs to the task that took it, and an interrupt has no priority to inherit or give back.`,
      fix: 'Signal from the interrupt with a binary semaphore or a task notification.',
      objects: [queue.name, holder.name],
    });
  }
  kernel.checkISR();
  if (!queue.hasRoom && position !== 'overwrite') {
    queue.announceFailedSend();
    return { ok: false, woke: false };
  }
  return { ok: true, woke: queue.deliver(item, position) };
}

export function receiveFromISR<Item>(queue: QueueControlBlock<Item>): IsrReceipt<Item> {
  queue.kernel.checkISR();
  if (queue.level === 0) return { ok: false, item: undefined, woke: false };
  return { ok: true, item: queue.pop(), woke: queue.signalRoom() };
}
