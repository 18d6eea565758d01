import type { Operation, Steps, TickDuration } from '@rtos/core';
import { creationName, type KernelAccess, type ObjectOptions } from '@rtos/scheduler';
import { createControlBlock } from './creation';
import { receiveFromISR } from './from-isr';
import { QueueHandle } from './queue-handle';
import { receive } from './transfer';

export interface QueueSetOptions extends ObjectOptions {
  /** The lengths of all its members, added up. */
  readonly length: number;
}

/** `xQueueCreateSet` and `xQueueCreateSetStatic`. */
export function createQueueSet({ kernel }: KernelAccess, options: QueueSetOptions): Operation<QueueSet> {
  kernel.slips?.checkOptions('createQueueSet', options, ['name', 'storage', 'length']);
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
      return new QueueSet(yield* createControlBlock<QueueHandle>(kernel, options, shape));
    },
  );
}

/** Lets a task wait on several queues and semaphores at once. It is a queue of the members that got an item. */
export class QueueSet extends QueueHandle<QueueHandle> {
  /** `xQueueAddToSet`. False unless the member is empty and in no set. */
  add(member: QueueHandle): Operation<boolean> {
    return this.call('xQueueAddToSet', 'task', () => {
      const { controlBlock } = member;
      controlBlock.assertExists('xQueueAddToSet');
      return controlBlock.kernel.critical(() => {
        if (controlBlock.membership || controlBlock.count > 0) return false;
        controlBlock.membership = { set: this.controlBlock, token: member };
        return true;
      }, controlBlock.kernel.cost.criticalGetter);
    });
  }

  /** `xQueueRemoveFromSet`. False unless the member is empty and in this set. */
  remove(member: QueueHandle): Operation<boolean> {
    return this.call('xQueueRemoveFromSet', 'task', () => {
      const { controlBlock } = member;
      controlBlock.assertExists('xQueueRemoveFromSet');
      if (controlBlock.membership?.set !== this.controlBlock || controlBlock.count > 0) return false;
      controlBlock.kernel.critical(() => (controlBlock.membership = undefined));
      return true;
    });
  }

  /** `xQueueSelectFromSet`: a member that can now be read without waiting, or undefined on timeout. */
  select(wait: TickDuration = 0): Operation<QueueHandle | undefined> {
    const { controlBlock } = this;
    controlBlock.kernel.pass(wait);
    return this.call('xQueueSelectFromSet', 'task', () => {
      const { kernel } = controlBlock;
      kernel.charge(kernel.cost.queueSetSelect);
      return receive(controlBlock, kernel.waitIn(wait));
    });
  }

  /** `xQueueSelectFromSetFromISR` */
  selectFromISR(): Operation<QueueHandle | undefined> {
    return this.call('xQueueSelectFromSetFromISR', 'isr', () => receiveFromISR(this.controlBlock).item);
  }
}
