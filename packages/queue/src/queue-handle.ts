import type { CallScope, Operation } from '@rtos/core';
import { ObjectHandle, type Outcome } from '@rtos/scheduler';
import type { QueueBlock } from './queue-block';
import { QueueRegistry } from './registry';

/** What queues, sets, semaphores and mutexes have in common. In C they are all a `QueueHandle_t`. */
export class QueueHandle<Item = unknown> extends ObjectHandle<QueueBlock<Item>> {
  /** `uxQueueMessagesWaiting` and `uxSemaphoreGetCount` */
  get count(): number {
    return this.block.level;
  }

  /** `uxQueueGetQueueLength`: the most that `count` can be. */
  get length(): number {
    return this.block.capacity;
  }

  /** `uxQueueSpacesAvailable` */
  get spaces(): number {
    return this.block.capacity - this.block.level;
  }

  /** `pcQueueGetName` */
  get registeredName(): string | undefined {
    return this.registry.nameOf(this.block);
  }

  /** `vQueueAddToRegistry`. It does nothing when the registry is full, or `queueRegistrySize` is 0. */
  register(name: string = this.name): Operation {
    return this.call('vQueueAddToRegistry', 'task', () => this.registry.add(this.block, name));
  }

  /** `vQueueUnregisterQueue` */
  unregister(): Operation {
    return this.call('vQueueUnregisterQueue', 'task', () => this.registry.remove(this.block));
  }

  /** `vQueueDelete` and `vSemaphoreDelete`. Tasks that wait on it are not woken. */
  delete(): Operation {
    return this.call(this.block.itemSize > 0 ? 'vQueueDelete' : 'vSemaphoreDelete', 'task', () => {
      this.registry.remove(this.block);
      return this.block.destroy();
    });
  }

  protected get numberSetter(): string {
    return 'vQueueSetQueueNumber';
  }

  protected call<Result>(name: string, scope: CallScope, body: () => Outcome<Result>): Operation<Result> {
    return this.block.kernel.call(name, scope, this.block, body);
  }

  private get registry(): QueueRegistry {
    return this.block.kernel.service(QueueRegistry);
  }
}
