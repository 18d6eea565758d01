import type { ObjectKind, Steps } from '@rtos/core';
import { invalidArgument, type Kernel, type ObjectOptions, place, wholeNumber } from '@rtos/scheduler';
import { QueueControlBlock } from './queue-control-block';

export interface QueueShape {
  readonly kind: ObjectKind;
  readonly length: number;
  readonly itemSize: number;
  readonly count?: number;
  /** @deprecated Use `count`. */
  readonly level?: number;
  readonly role?: 'timer-commands';
}

/** The control block and the items are one allocation. */
export function* createControlBlock<Item>(
  kernel: Kernel,
  options: ObjectOptions,
  shape: QueueShape,
): Steps<QueueControlBlock<Item>> {
  const { callName } = kernel.cpu;
  const length = wholeNumber(callName, 'the length', shape.length, 1);
  const itemSize = wholeNumber(callName, 'the item size', shape.itemSize);
  const bytes = kernel.sizes.queue + length * itemSize;
  if (bytes >= 256 ** kernel.layout.pointerSize) {
    throw invalidArgument(
      `${callName} was asked for ${length} items of ${itemSize} bytes, which is more than size_t can count.`,
      'Make the queue shorter, or queue pointers to large items.',
      { length, itemSize },
    );
  }
  const queue = new QueueControlBlock<Item>(
    kernel,
    yield* place(kernel, shape.kind, options, bytes),
    length,
    itemSize,
  );
  if (queue.address === 0) return queue;
  queue.count = shape.count ?? shape.level ?? 0;
  queue.publish(shape.role);
  kernel.enterCritical();
  if (kernel.exitCritical(kernel.cost.createQueue)) yield;
  // A mutex is made empty, and then given.
  if (!queue.isMutex) return queue;
  kernel.enterCritical();
  if (kernel.exitCritical(kernel.cost.createMutex)) yield;
  return queue;
}
