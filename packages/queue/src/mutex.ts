import type { Operation, Steps, TickDuration } from '@rtos/core';
import { creationName, type KernelAccess, type ObjectOptions, stepsOf, Task } from '@rtos/scheduler';
import { createControlBlock } from './creation';
import { recursionWraps } from './faults';
import { Semaphore } from './semaphore';
import { send, take } from './transfer';

/** `xSemaphoreCreateMutex` and its static form. */
export function createMutex({ kernel }: KernelAccess, options: ObjectOptions = {}): Operation<Mutex> {
  kernel.slips?.checkOptions('createMutex', options, ['name', 'storage']);
  return kernel.call(
    creationName('xSemaphoreCreateMutex', options),
    'task',
    undefined,
    function* (): Steps<Mutex> {
      kernel.require('useMutexes');
      return new Mutex(
        yield* createControlBlock(kernel, options, { kind: 'mutex', length: 1, itemSize: 0, count: 1 }),
      );
    },
  );
}

/** `xSemaphoreCreateRecursiveMutex` and its static form. */
export function createRecursiveMutex(
  { kernel }: KernelAccess,
  options: ObjectOptions = {},
): Operation<RecursiveMutex> {
  kernel.slips?.checkOptions('createRecursiveMutex', options, ['name', 'storage']);
  const name = creationName('xSemaphoreCreateRecursiveMutex', options);
  return kernel.call(name, 'task', undefined, function* (): Steps<RecursiveMutex> {
    kernel.require('useRecursiveMutexes');
    return new RecursiveMutex(
      yield* createControlBlock(kernel, options, {
        kind: 'recursive-mutex',
        length: 1,
        itemSize: 0,
        count: 1,
      }),
    );
  });
}

/** A lock whose holder inherits the priority of the tasks that wait for it. */
export class Mutex extends Semaphore {
  /** `xSemaphoreGetMutexHolder` */
  get holder(): Task | undefined {
    const { holder, kernel } = this.controlBlock;
    return holder && Task.of(kernel, holder);
  }
}

/** A mutex that its holder may take again. It is free after as many gives as takes. */
export class RecursiveMutex extends Mutex {
  /** `xSemaphoreTakeRecursive` */
  override take(wait: TickDuration = 0): Operation<boolean> {
    this.controlBlock.kernel.pass(wait);
    return this.call('xSemaphoreTakeRecursive', 'task', () => this.takeAgainOrWait(wait));
  }

  /** `xSemaphoreGiveRecursive`. False if the caller is not the holder. */
  override give(): Operation<boolean> {
    return this.call('xSemaphoreGiveRecursive', 'task', () => this.giveOnce());
  }

  /** With no task yet, the kernel finds that the caller and the holder of a free mutex are the same. */
  private get isHeldByCaller(): boolean {
    const { isMutex, holder, kernel } = this.controlBlock;
    return isMutex && holder === kernel.current;
  }

  private *giveOnce(): Steps<boolean> {
    const { controlBlock: mutex, isHeldByCaller } = this;
    const { kernel } = mutex;
    if (isHeldByCaller) mutex.recursion = (mutex.recursion - 1) >>> 0;
    const isFree = isHeldByCaller && mutex.recursion === 0;
    if (kernel.spend(isFree ? kernel.cost.recursiveGive : kernel.cost.recursiveMutex)) yield;
    if (isFree) send(mutex, undefined, 0, 'back');
    return isHeldByCaller;
  }

  private *takeAgainOrWait(wait: TickDuration): Steps<boolean> {
    const mutex = this.semaphore;
    const { kernel } = mutex;
    const { isHeldByCaller } = this;
    const held = isHeldByCaller || (yield* stepsOf(take(mutex, kernel.waitIn(wait))));
    if (kernel.mustYield) yield;
    if (kernel.spend(isHeldByCaller ? kernel.cost.recursiveMutex : kernel.cost.recursiveTake)) yield;
    if (!held) return false;
    mutex.recursion = (mutex.recursion + 1) >>> 0;
    if (mutex.recursion === 0) throw recursionWraps(kernel.cpu.callName, mutex);
    return true;
  }
}
