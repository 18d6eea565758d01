import { invalidArgument } from '@rtos/scheduler';
import { mutexInISR } from './faults';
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
  const { cost } = kernel;
  if (holder !== undefined) throw mutexInISR(kernel.cpu.callName, queue, holder);
  kernel.checkISR();
  const saved = kernel.enterCriticalFromISR();
  const ok = queue.hasRoom || position === 'overwrite';
  if (!ok) queue.announceFailedSend();
  const woke = ok && queue.deliver(item, position);
  const costOfSuccess = queue.itemSize > 0 ? cost.queueSendFromISR : cost.queueGiveFromISR;
  kernel.exitCriticalFromISR(saved, ok ? costOfSuccess : cost.queueFailsFromISR);
  return { ok, woke };
}

export function receiveFromISR<Item>(queue: QueueControlBlock<Item>): IsrReceipt<Item> {
  const { kernel } = queue;
  kernel.checkISR();
  const saved = kernel.enterCriticalFromISR();
  const ok = queue.count > 0;
  const receipt = { ok, item: ok ? queue.pop() : undefined, woke: ok && queue.signalRoom() };
  kernel.exitCriticalFromISR(saved, ok ? kernel.cost.queueReceiveFromISR : kernel.cost.queueFailsFromISR);
  return receipt;
}

export function peekFromISR<Item>(queue: QueueControlBlock<Item>): Item | undefined {
  const { kernel } = queue;
  if (queue.itemSize === 0) {
    throw invalidArgument(
      `xQueuePeekFromISR was given ${queue.label}, which has no items to peek at.`,
      'Use uxSemaphoreGetCountFromISR.',
    );
  }
  kernel.checkISR();
  const saved = kernel.enterCriticalFromISR();
  const item = queue.count > 0 ? queue.peek() : undefined;
  kernel.exitCriticalFromISR(saved, kernel.cost.queuePeekFromISR);
  return item;
}
