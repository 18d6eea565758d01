import type { CallScope, Operation } from '@rtos/core';
import { ObjectHandle, type Outcome } from '@rtos/scheduler';
import type { QueueControlBlock } from './queue-control-block';
import { QueueRegistry } from './registry';

/** What queues, sets, semaphores and mutexes have in common. In C they are all a `QueueHandle_t`. */
export class QueueHandle<Item = unknown> extends ObjectHandle<QueueControlBlock<Item>> {
  /** `uxQueueMessagesWaiting` and `uxSemaphoreGetCount` */
  get count(): number {
    return this.controlBlock.count;
  }

  /** `uxQueueGetQueueLength`: the most that `count` can be. */
  get length(): number {
    return this.controlBlock.capacity;
  }

  /** `uxQueueSpacesAvailable` */
  get spaces(): number {
    return (this.controlBlock.capacity - this.controlBlock.count) >>> 0;
  }

  /** `pcQueueGetName` */
  get registeredName(): string | undefined {
    return this.registry.nameOf(this.controlBlock);
  }

  /** `vQueueAddToRegistry`. It does nothing when the registry is full, or `queueRegistrySize` is 0. */
  register(name: string = this.name): Operation {
    return this.call('vQueueAddToRegistry', 'task', () => this.registry.add(this.controlBlock, name));
  }

  /** `vQueueUnregisterQueue` */
  unregister(): Operation {
    return this.call('vQueueUnregisterQueue', 'task', () => this.registry.remove(this.controlBlock));
  }

  /** `vQueueDelete` and `vSemaphoreDelete`. Tasks that wait on it are not woken. */
  delete(): Operation {
    return this.call(this.controlBlock.itemSize > 0 ? 'vQueueDelete' : 'vSemaphoreDelete', 'task', () => {
      this.registry.remove(this.controlBlock);
      return this.controlBlock.destroy();
    });
  }

  protected get numberSetter(): string {
    return 'vQueueSetQueueNumber';
  }

  protected call<Result>(name: string, scope: CallScope, body: () => Outcome<Result>): Operation<Result> {
    return this.controlBlock.kernel.call(name, scope, this.controlBlock, body);
  }

  private get registry(): QueueRegistry {
    return this.controlBlock.kernel.service(QueueRegistry);
  }
}
