// A send, receive, peek or take from a task. It looks once, and most calls end there.
//
// One that has to wait suspends the scheduler and locks the queue, so that interrupts stay on while it joins the lists.
// Waking promises nothing: another task may get there first, so it looks again, and goes round with the time left.
import type { Steps, Ticks } from '@rtos/core';
import {
  beginWait,
  type Cost,
  disinheritAfterTimeout,
  inheritPriority,
  type Outcome,
  type Timeout,
  yieldNow,
} from '@rtos/scheduler';
import type { QueueControlBlock } from './queue-control-block';

/** One way to use a queue: what it waits for, what it does once it can, and what it gives if it cannot. */
export interface Transfer<Result> {
  readonly sends: boolean;
  /** To the holder, if the queue is a mutex. */
  readonly lendsPriority: boolean;
  readonly failure: Result;
  /** Called inside a critical section, which it leaves. */
  readonly complete: (queue: QueueControlBlock, item: unknown) => Result;
}

interface Waiter {
  readonly queue: QueueControlBlock;
  readonly how: Transfer<unknown>;
  readonly timeout: Timeout;
  lentPriority: boolean;
}

export function transfer<Result>(
  queue: QueueControlBlock,
  how: Transfer<Result>,
  item: unknown,
  ticks: Ticks,
): Outcome<Result> {
  const { kernel } = queue;
  kernel.enterCritical();
  const isDone = isPossible(queue, how);
  if (!isDone && ticks > 0) return wait(queue, how, item, kernel.timeoutOf(ticks));
  const result = isDone ? how.complete(queue, item) : giveUp(queue, how);
  kernel.spend(kernel.cost.queueCall);
  return result;
}

/** Starts inside the critical section of a look that came to nothing. */
function* wait<Result>(queue: QueueControlBlock, how: Transfer<Result>, item: unknown, timeout: Timeout): Steps<Result> {
  const { kernel } = queue;
  const waiter: Waiter = { queue, how, timeout, lentPriority: false };
  do {
    if (!kernel.exitCritical(costOfFailure(queue, how)) && blockAtOnce(waiter)) yield;
    else if (!(yield* blockWithQueueLocked(waiter))) return fail(queue, how);
    queue.assertExists(kernel.cpu.callName);
    kernel.enterCritical();
    if (isPossible(queue, how)) return how.complete(queue, item);
  } while (timeout.remaining > 0);
  return giveUp(queue, how);
}

function blockAtOnce(waiter: Waiter): boolean {
  const { queue, timeout } = waiter;
  const { kernel } = queue;
  if (kernel.takesTime || kernel.cpu.costs.queueBlock > 0 || !timeout.isFresh || !mustWait(waiter)) return false;
  if (lends(waiter)) lendPriority(waiter);
  joinWaiters(waiter);
  kernel.requestSwitch();
  return true;
}

/** False if the time is up, and the call fails. */
function* blockWithQueueLocked(waiter: Waiter): Steps<boolean> {
  const { queue, timeout } = waiter;
  const { kernel } = queue;
  const { cpu, cost } = kernel;
  if (kernel.mustYield) yield;
  kernel.suspendAll();
  kernel.enterCritical();
  queue.lock();
  if (kernel.exitCritical(cost.queueLock)) yield;

  kernel.enterCritical();
  if (!timeout.isEndless) kernel.charge(cost.queueTimeLimit);
  const expired = timeout.expired();
  const blocks = !expired && mustWait(waiter);
  if (kernel.exitCritical(cost.queueCheck)) yield;

  if (blocks) {
    if (cpu.spend(cpu.costs.queueBlock)) yield;
    if (lends(waiter)) {
      kernel.enterCritical();
      lendPriority(waiter);
      if (kernel.exitCritical(cost.inherit)) yield;
    }
    joinWaiters(waiter);
    if (kernel.spend()) yield;
  } else cpu.countStep();

  kernel.enterCritical();
  queue.unlock();
  if (kernel.exitCritical(cost.queueUnlock)) yield;
  const switched = kernel.resumeAll();
  if (kernel.mustYield) yield;
  if (blocks && !switched && yieldNow(kernel)) yield;
  queue.assertExists(cpu.callName);
  return !expired || (yield* hasLastChance(waiter));
}

function mustWait({ queue, how }: Waiter): boolean {
  return how.sends ? queue.count === queue.capacity : queue.count === 0;
}

function lends({ queue, how }: Waiter): boolean {
  return how.lendsPriority && queue.isMutex;
}

function lendPriority(waiter: Waiter): void {
  const { kernel, holder } = waiter.queue;
  waiter.lentPriority = holder !== undefined && inheritPriority(kernel, holder);
}

function joinWaiters({ queue, how, timeout }: Waiter): void {
  beginWait(queue.kernel, how.sends ? queue.roomWait : queue.itemWait, timeout.remaining, true);
}

/** A receiver whose time is up gets one last look. A sender does not. */
function* hasLastChance({ queue, how, lentPriority }: Waiter): Steps<boolean> {
  const { kernel } = queue;
  if (how.sends) return false;
  const hasItem = kernel.critical(() => queue.count > 0, kernel.cost.queueLastLook);
  if (kernel.mustYield) yield;
  if (hasItem || !lentPriority) return hasItem;
  kernel.enterCritical();
  if (queue.holder) disinheritAfterTimeout(kernel, queue.holder, queue.receivers);
  if (kernel.exitCritical(kernel.cost.disinherit)) yield;
  return false;
}

function isPossible(queue: QueueControlBlock, { sends }: Transfer<unknown>): boolean {
  return sends ? queue.hasRoom : queue.count > 0;
}

function costOfFailure({ kernel }: QueueControlBlock, { sends }: Transfer<unknown>): Cost {
  return sends ? kernel.cost.queueFull : kernel.cost.queueEmpty;
}

/** Leaves the critical section of a look that came to nothing, with no time left. */
function giveUp<Result>(queue: QueueControlBlock, how: Transfer<Result>): Result {
  const result = fail(queue, how);
  queue.kernel.exitCritical(costOfFailure(queue, how));
  return result;
}

function fail<Result>(queue: QueueControlBlock, how: Transfer<Result>): Result {
  if (how.sends) queue.announceFailedSend();
  return how.failure;
}
