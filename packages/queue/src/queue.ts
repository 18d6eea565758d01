import type { Operation, Steps, TickDuration } from '@rtos/core';
import { creationName, invalidArgument, type KernelAccess, type ObjectOptions } from '@rtos/scheduler';
import { createControlBlock } from './creation';
import { type IsrReceipt, type IsrResult, peekFromISR, receiveFromISR, sendFromISR } from './from-isr';
import { copyOf } from './items';
import type { Position } from './queue-control-block';
import { QueueHandle } from './queue-handle';
import { peek, receive, reset, send } from './transfer';

export interface QueueOptions extends ObjectOptions {
  readonly length: number;
  /** The bytes that one item takes on the device. It decides how much memory the queue needs. */
  readonly itemSize: number;
}

/**
 * `xQueueCreate` and `xQueueCreateStatic`. If there is no memory, the handle's `exists` is false.
 *
 * @example const bytes = yield* createQueue<number>(rtos, { name: 'bytes', length: 8, itemSize: 1 });
 */
export function createQueue<Item>({ kernel }: KernelAccess, options: QueueOptions): Operation<Queue<Item>> {
  kernel.slips?.checkOptions('createQueue', options, ['name', 'storage', 'length', 'itemSize']);
  return kernel.call(creationName('xQueueCreate', options), 'task', undefined, function* (): Steps<
    Queue<Item>
  > {
    const { length, itemSize } = options;
    return new Queue(yield* createControlBlock<Item>(kernel, options, { kind: 'queue', length, itemSize }));
  });
}

/** A queue of copies: changing an object after sending it does not change the queued item. */
export class Queue<Item> extends QueueHandle<Item> {
  /** `uxQueueGetQueueItemSize` */
  get itemSize(): number {
    return this.controlBlock.itemSize;
  }

  /** Copies of what it holds, the next to be received first. */
  get items(): Item[] {
    return copyOf(this.controlBlock.items);
  }

  /** `xQueueSend` and `xQueueSendToBack`. False if it stayed full for the whole wait. */
  send(item: Item, wait: TickDuration = 0): Operation<boolean> {
    return this.sendTo('xQueueSend', 'back', item, wait);
  }

  /** `xQueueSendToFront` */
  sendToFront(item: Item, wait: TickDuration = 0): Operation<boolean> {
    return this.sendTo('xQueueSendToFront', 'front', item, wait);
  }

  /** `xQueueOverwrite`, for a queue of length 1. */
  overwrite(item: Item): Operation<boolean> {
    return this.sendTo('xQueueOverwrite', 'overwrite', item, 0);
  }

  /** `xQueueReceive`. Undefined if it stayed empty for the whole wait. */
  receive(wait: TickDuration = 0): Operation<Item | undefined> {
    const { controlBlock } = this;
    controlBlock.kernel.pass(wait);
    return this.call('xQueueReceive', 'task', () => receive(controlBlock, controlBlock.kernel.waitIn(wait)));
  }

  /** `xQueuePeek` */
  peek(wait: TickDuration = 0): Operation<Item | undefined> {
    const { controlBlock } = this;
    controlBlock.kernel.pass(wait);
    return this.call('xQueuePeek', 'task', () => peek(controlBlock, controlBlock.kernel.waitIn(wait)));
  }

  /** `xQueueReset` */
  reset(): Operation {
    return this.call('xQueueReset', 'task', () => reset(this.controlBlock));
  }

  /** `xQueueSendFromISR` and `xQueueSendToBackFromISR` */
  sendFromISR(item: Item): Operation<IsrResult> {
    return this.sendToFromISR('xQueueSendFromISR', 'back', item);
  }

  /** `xQueueSendToFrontFromISR` */
  sendToFrontFromISR(item: Item): Operation<IsrResult> {
    return this.sendToFromISR('xQueueSendToFrontFromISR', 'front', item);
  }

  /** `xQueueOverwriteFromISR` */
  overwriteFromISR(item: Item): Operation<IsrResult> {
    return this.sendToFromISR('xQueueOverwriteFromISR', 'overwrite', item);
  }

  /** `xQueueReceiveFromISR` */
  receiveFromISR(): Operation<IsrReceipt<Item>> {
    return this.call('xQueueReceiveFromISR', 'isr', () => receiveFromISR(this.controlBlock));
  }

  /** `xQueuePeekFromISR` */
  peekFromISR(): Operation<Item | undefined> {
    return this.call('xQueuePeekFromISR', 'isr', () => peekFromISR(this.controlBlock));
  }

  private sendTo(name: string, position: Position, item: Item, wait: TickDuration): Operation<boolean> {
    const { controlBlock } = this;
    controlBlock.kernel.pass(item, position === 'overwrite' ? undefined : wait);
    return this.call(name, 'task', () =>
      send(controlBlock, this.accept(name, position, item), controlBlock.kernel.waitIn(wait), position),
    );
  }

  private sendToFromISR(name: string, position: Position, item: Item): Operation<IsrResult> {
    this.controlBlock.kernel.pass(item);
    return this.call(name, 'isr', () =>
      sendFromISR(this.controlBlock, this.accept(name, position, item), position),
    );
  }

  private accept(callName: string, position: Position, item: Item): Item {
    const { capacity, name } = this.controlBlock;
    if (position !== 'overwrite' || capacity === 1) return copyOf(item);
    throw invalidArgument(
      `${callName} works only on a queue of length 1, and "${name}" has length ${capacity}.`,
      'Create the queue with length 1, or send to it in the usual way.',
      { length: capacity },
    );
  }
}
