import type { Operation, Steps, Ticks } from '@rtos/core';
import { creationName, type KernelAccess, type ObjectOptions } from '@rtos/scheduler';
import { createBlock } from './creation';
import { receiveFromISR } from './from-isr';
import { QueueHandle } from './queue-handle';
import { receive } from './transfer';

export interface QueueSetOptions extends ObjectOptions {
  /** The lengths of all its members, added up. */
  readonly length: number;
}

/** `xQueueCreateSet` and `xQueueCreateSetStatic`. */
export function createQueueSet({ kernel }: KernelAccess, options: QueueSetOptions): Operation<QueueSet> {
  return kernel.call(
    creationName('xQueueCreateSet', options),
    'task',
    undefined,
    function* (): Steps<QueueSet> {
      kernel.require('useQueueSets');
      const shape = {
        kind: 'queue-set',
        length: options.length,
        itemSize: kernel.layout.pointerSize,
      } as const;
      return new QueueSet(yield* createBlock<QueueHandle>(kernel, options, shape));
    },
  );
}

/** Lets a task wait on several queues and semaphores at once. It is a queue of the members that got an item. */
export class QueueSet extends QueueHandle<QueueHandle> {
  /** `xQueueAddToSet`. False unless the member is empty and in no set. */
  add(member: QueueHandle): Operation<boolean> {
    return this.call('xQueueAddToSet', 'task', () => {
      const { block } = member;
      block.assertExists('xQueueAddToSet');
      return block.kernel.critical(() => {
        if (block.membership || block.level > 0) return false;
        block.membership = { set: this.block, token: member };
        return true;
      });
    });
  }

  /** `xQueueRemoveFromSet`. False unless the member is empty and in this set. */
  remove(member: QueueHandle): Operation<boolean> {
    return this.call('xQueueRemoveFromSet', 'task', () => {
      const { block } = member;
      block.assertExists('xQueueRemoveFromSet');
      if (block.membership?.set !== this.block || block.level > 0) return false;
      block.kernel.critical(() => (block.membership = undefined));
      return true;
    });
  }

  /** `xQueueSelectFromSet`: a member that can now be read without waiting, or undefined on timeout. */
  select(wait: Ticks = 0): Operation<QueueHandle | undefined> {
    const { block } = this;
    return this.call('xQueueSelectFromSet', 'task', () => receive(block, block.kernel.waitIn(wait)));
  }

  /** `xQueueSelectFromSetFromISR` */
  selectFromISR(): Operation<QueueHandle | undefined> {
    return this.call('xQueueSelectFromSetFromISR', 'isr', () => receiveFromISR(this.block).item);
  }
}
