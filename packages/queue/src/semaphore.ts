import type { Operation, Steps, Ticks } from '@rtos/core';
import { creationName, type KernelAccess, type ObjectOptions, wholeNumber } from '@rtos/scheduler';
import { asSemaphore, GIVE, GIVE_FROM_ISR, TAKE } from './busy-calls';
import { createControlBlock } from './creation';
import { type IsrResult, receiveFromISR } from './from-isr';
import { QueueHandle } from './queue-handle';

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
  const name = creationName('xSemaphoreCreateCounting', options);
  return kernel.call(name, 'task', undefined, function* (): Steps<Semaphore> {
    kernel.require('useCountingSemaphores');
    const level = wholeNumber(name, 'the initial count', options.initial ?? 0);
    const length = wholeNumber(name, 'the maximum count', options.max, Math.max(1, level));
    return new Semaphore(
      yield* createControlBlock(kernel, options, { kind: 'counting-semaphore', length, itemSize: 0, level }),
    );
  });
}

/** A binary or counting semaphore. */
export class Semaphore extends QueueHandle {
  /** `xSemaphoreTake`. False if it could not be had within the wait. */
  take(wait: Ticks = 0): Operation<boolean> {
    return this.controlBlock.kernel.cpu.call(TAKE, this.controlBlock, wait, undefined);
  }

  /** `xSemaphoreGive`. False if the count is at its maximum. */
  give(): Operation<boolean> {
    return this.controlBlock.kernel.cpu.call(GIVE, this.controlBlock, undefined, undefined);
  }

  /** `xSemaphoreTakeFromISR` */
  takeFromISR(): Operation<IsrResult> {
    return this.call('xSemaphoreTakeFromISR', 'isr', () => receiveFromISR(asSemaphore(this.controlBlock)));
  }

  /** `xSemaphoreGiveFromISR` */
  giveFromISR(): Operation<IsrResult> {
    return this.controlBlock.kernel.cpu.call(GIVE_FROM_ISR, this.controlBlock, undefined, undefined);
  }
}
