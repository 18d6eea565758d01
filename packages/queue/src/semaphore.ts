import type { Operation, Steps, TickDuration } from '@rtos/core';
import { creationName, type KernelAccess, type ObjectOptions, wholeNumber } from '@rtos/scheduler';
import { createControlBlock } from './creation';
import { notASemaphore } from './faults';
import { type IsrResult, receiveFromISR, sendFromISR } from './from-isr';
import type { QueueControlBlock } from './queue-control-block';
import { QueueHandle } from './queue-handle';
import { send, take } from './transfer';

export interface CountingSemaphoreOptions extends ObjectOptions {
  readonly max: number;
  /** The default is 0. */
  readonly initial?: number;
}

/** `xSemaphoreCreateBinary` and its static form. It starts empty. */
export function createBinarySemaphore(
  { kernel }: KernelAccess,
  options: ObjectOptions = {},
): Operation<Semaphore> {
  kernel.slips?.checkOptions('createBinarySemaphore', options, ['name', 'storage']);
  return kernel.call(
    creationName('xSemaphoreCreateBinary', options),
    'task',
    undefined,
    function* (): Steps<Semaphore> {
      return new Semaphore(
        yield* createControlBlock(kernel, options, { kind: 'binary-semaphore', length: 1, itemSize: 0 }),
      );
    },
  );
}

/** `xSemaphoreCreateCounting` and its static form. */
export function createCountingSemaphore(
  { kernel }: KernelAccess,
  options: CountingSemaphoreOptions,
): Operation<Semaphore> {
  kernel.slips?.checkOptions('createCountingSemaphore', options, ['name', 'storage', 'max', 'initial']);
  const name = creationName('xSemaphoreCreateCounting', options);
  return kernel.call(name, 'task', undefined, function* (): Steps<Semaphore> {
    kernel.require('useCountingSemaphores');
    const count = wholeNumber(name, 'the initial count', options.initial ?? 0);
    const length = wholeNumber(name, 'the maximum count', options.max, Math.max(1, count));
    return new Semaphore(
      yield* createControlBlock(kernel, options, { kind: 'counting-semaphore', length, itemSize: 0, count }),
    );
  });
}

/** A binary or counting semaphore. */
export class Semaphore extends QueueHandle {
  /** `xSemaphoreTake`. False if it could not be had within the wait. */
  take(wait: TickDuration = 0): Operation<boolean> {
    const { kernel } = this.controlBlock;
    kernel.pass(wait);
    return this.call('xSemaphoreTake', 'task', () => take(this.semaphore, kernel.waitIn(wait)));
  }

  /** `xSemaphoreGive`. False if the count is at its maximum. */
  give(): Operation<boolean> {
    return this.call('xSemaphoreGive', 'task', () => send(this.semaphore, undefined, 0, 'back'));
  }

  /** `xSemaphoreTakeFromISR` */
  takeFromISR(): Operation<IsrResult> {
    return this.call('xSemaphoreTakeFromISR', 'isr', () => receiveFromISR(this.semaphore));
  }

  /** `xSemaphoreGiveFromISR` */
  giveFromISR(): Operation<IsrResult> {
    return this.call('xSemaphoreGiveFromISR', 'isr', () => sendFromISR(this.semaphore, undefined, 'back'));
  }

  /** @internal C cannot tell a queue's handle from a semaphore's, so the kernel checks. */
  protected get semaphore(): QueueControlBlock {
    const { controlBlock } = this;
    if (controlBlock.itemSize === 0) return controlBlock;
    throw notASemaphore(controlBlock.kernel.cpu.callName, controlBlock);
  }
}
