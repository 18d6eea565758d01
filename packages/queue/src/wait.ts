// A send, receive, peek or take from a task. It looks once, and most calls end there.
//
// One that has to wait suspends the scheduler and locks the queue, so that interrupts stay on while it joins the lists.
// Waking promises nothing: another task may get there first, so it looks again, and goes round with the time left.
import type { Cycles, Steps, Ticks } from '@rtos/core';
import {
  beginWait,
  Continuation,
  type Cost,
  disinheritAfterTimeout,
  inheritPriority,
  type Outcome,
  switchAway,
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

/** More than preparing a wait takes in any measured build, bar a walk down a very long list. */
const LONGEST_PREPARATION: Cycles = 2000;

export function transfer<Result>(
  queue: QueueControlBlock,
  how: Transfer<Result>,
  item: unknown,
  ticks: Ticks,
): Outcome<Result> {
  const { kernel } = queue;
  kernel.enterCritical();
  const isDone = isPossible(queue, how);
  if (!isDone && ticks > 0) return new Waiter(queue, how, item, kernel.timeoutOf(ticks)).wait();
  const result = isDone ? how.complete(queue, item) : giveUp(queue, how);
  kernel.spend(kernel.cost.queueCall);
  return result;
}

class Waiter<Result> extends Continuation<Result> {
  private lentPriority: boolean = false;
  private hasJustLooked: boolean = false;

  constructor(
    private readonly queue: QueueControlBlock,
    private readonly how: Transfer<Result>,
    private readonly item: unknown,
    private readonly timeout: Timeout,
  ) {
    super();
  }

  /** Starts inside the critical section of a look that came to nothing. */
  wait(): Outcome<Result> {
    const { kernel } = this.queue;
    if (!kernel.exitCritical(costOfFailure(this.queue, this.how))) return this.prepare();
    if (!kernel.takesTime) return this.waitWithQueueLocked();
    // It may only owe time because the run was paused, and that must not decide which way it goes on.
    this.hasJustLooked = true;
    return this;
  }

  proceed(): Outcome<Result> {
    const { queue, how } = this;
    const { kernel } = queue;
    queue.assertExists(kernel.cpu.callName);
    if (this.hasJustLooked) return this.prepare();
    kernel.enterCritical();
    if (isPossible(queue, how)) return how.complete(queue, this.item);
    return this.timeout.remaining > 0 ? this.wait() : giveUp(queue, how);
  }

  private prepare(): Outcome<Result> {
    const { kernel } = this.queue;
    this.hasJustLooked = false;
    if (!this.timeout.isFresh || !this.mustWait || kernel.cpu.costs.queueBlock > 0)
      return this.waitWithQueueLocked();
    if (kernel.takesTime) return this.isUndisturbed ? this.waitUndisturbed() : this.waitWithQueueLocked();
    // What takes no time cannot be interrupted, and so needs no suspension or lock.
    if (this.lendsPriority) this.lendPriority();
    this.joinWaiters();
    kernel.requestSwitch();
    return this;
  }

  /** With nothing due, the short sections on the way would hold nothing off, and only their time counts. */
  private waitUndisturbed(): Outcome<Result> {
    const { kernel } = this.queue;
    const { cost } = kernel;
    kernel.suspendAll();
    kernel.chargeWhole(cost.queueLock);
    kernel.chargeWhole(cost.queueCheck);
    kernel.chargeWhole(cost.queueUnlock);
    if (!this.timeout.isEndless) kernel.charge(cost.queueTimeLimit);
    this.joinWaiters();
    return switchAway<Result | this>(kernel, this) as Outcome<Result>;
  }

  private *waitWithQueueLocked(): Steps<Result | this> {
    const { queue, timeout } = this;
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
    const blocks = !expired && this.mustWait;
    if (kernel.exitCritical(cost.queueCheck)) yield;

    if (blocks) {
      if (cpu.spend(cpu.costs.queueBlock)) yield;
      if (this.lendsPriority) {
        kernel.enterCritical();
        this.lendPriority();
        if (kernel.exitCritical(cost.inherit)) yield;
      }
      this.joinWaiters();
      if (kernel.spend()) yield;
    }

    kernel.enterCritical();
    queue.unlock();
    if (kernel.exitCritical(cost.queueUnlock)) yield;
    const switched = kernel.resumeAll();
    if (kernel.mustYield) yield;
    if (blocks && !switched) yieldNow(kernel);
    return !expired || (yield* this.hasLastChance()) ? this : fail(queue, this.how);
  }

  /** A receiver whose time is up gets one last look. A sender does not. */
  private *hasLastChance(): Steps<boolean> {
    const { queue } = this;
    const { kernel } = queue;
    queue.assertExists(kernel.cpu.callName);
    if (this.how.sends) return false;
    const hasItem = kernel.critical(() => queue.count > 0, kernel.cost.queueLastLook);
    if (kernel.mustYield) yield;
    if (hasItem || !this.lentPriority) return hasItem;
    kernel.enterCritical();
    if (queue.holder) disinheritAfterTimeout(kernel, queue.holder, queue.receivers);
    if (kernel.exitCritical(kernel.cost.disinherit)) yield;
    return false;
  }

  /** Lending a priority can be the longest section of all, so it is never left out. */
  private get isUndisturbed(): boolean {
    const { cpu } = this.queue.kernel;
    return !this.lendsPriority && cpu.nextDue - cpu.now > LONGEST_PREPARATION;
  }

  /** A semaphore that was overwritten past its capacity has no room, and yet is not found full. */
  private get mustWait(): boolean {
    return this.queue.count === (this.how.sends ? this.queue.capacity : 0);
  }

  private get lendsPriority(): boolean {
    return this.how.lendsPriority && this.queue.isMutex;
  }

  private lendPriority(): void {
    const { kernel, holder } = this.queue;
    this.lentPriority = holder !== undefined && inheritPriority(kernel, holder);
  }

  private joinWaiters(): void {
    const { queue } = this;
    beginWait(queue.kernel, this.how.sends ? queue.roomWait : queue.itemWait, this.timeout.remaining, true);
  }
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
