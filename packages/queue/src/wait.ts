import type { Ticks } from '@rtos/core';
import {
  block,
  disinheritAfterTimeout,
  inheritPriority,
  Procedure,
  resumeAndSwitch,
  Timeout,
} from '@rtos/scheduler';
import type { QueueBlock } from './queue-block';

/** One way to use a queue: what it waits for, what it does once it can, and what it gives if it cannot. */
export interface Transfer<Result> {
  readonly sends: boolean;
  /** To the holder, if the queue is a mutex. */
  readonly lendsPriority: boolean;
  readonly failure: Result;
  readonly complete: (queue: QueueBlock, item: unknown) => Result;
}

export function isPossible(queue: QueueBlock, { sends }: Transfer<unknown>): boolean {
  return sends ? queue.hasRoom : queue.level > 0;
}

/** Completes or fails. Call it in a critical section. */
export function conclude<Result>(queue: QueueBlock, how: Transfer<Result>, item: unknown): Result {
  return isPossible(queue, how) ? how.complete(queue, item) : fail(queue, how);
}

function fail<Result>(queue: QueueBlock, how: Transfer<Result>): Result {
  if (how.sends) queue.announceFailedSend();
  return how.failure;
}

type Stage = 'lock' | 'block' | 'switch' | 'look';

/**
 * A transfer that has to wait. Interrupts and other tasks can get in between any two stages. Waking promises nothing:
 * another task may get there first, so the waiter looks again, and goes round with the time that is left.
 */
export class Wait<Result> extends Procedure<Result> {
  private stage: Stage = 'lock';
  private expired: boolean = false;
  private lentPriority: boolean = false;
  private readonly timeout: Timeout;

  constructor(
    private readonly queue: QueueBlock,
    private readonly how: Transfer<Result>,
    private readonly item: unknown,
    ticks: Ticks,
  ) {
    super();
    this.timeout = new Timeout(queue.kernel, ticks);
  }

  protected advance(): void {
    const { kernel } = this.queue;
    while (!this.done && !kernel.cpu.mustGiveWay) {
      if (this.stage === 'look') this.look();
      else if (this.stage === 'lock') this.lock();
      else if (this.stage === 'block') this.block();
      else {
        kernel.requestSwitch();
        this.stage = 'look';
      }
    }
  }

  private lock(): void {
    const { queue } = this;
    const { kernel } = queue;
    kernel.suspendAll();
    queue.lock();
    this.expired = this.timeout.expired();
    if (this.expired || isPossible(queue, this.how)) {
      queue.unlock();
      kernel.resumeAll();
      this.stage = 'look';
      return;
    }
    const cost = kernel.cpu.costs.queueBlock;
    if (cost > 0) queue.announceLock();
    kernel.cpu.spend(cost);
    this.stage = 'block';
  }

  private block(): void {
    const { queue, how } = this;
    const { kernel, holder } = queue;
    if (how.lendsPriority && queue.isMutex)
      this.lentPriority = holder !== undefined && inheritPriority(kernel, holder);
    block(kernel, how.sends ? queue.roomWait : queue.itemWait, this.timeout.remaining, true);
    queue.unlock();
    this.stage = resumeAndSwitch(kernel) ? 'switch' : 'look';
  }

  private look(): void {
    const { queue, how } = this;
    const { kernel } = queue;
    if (queue.fate !== undefined) queue.assertExists(kernel.cpu.callName);
    // A receiver whose time is up gets one last look. A sender does not.
    if (this.expired && (how.sends || queue.level === 0)) {
      if (this.lentPriority && queue.holder) disinheritAfterTimeout(kernel, queue.holder, queue.receivers);
      return this.finish(fail(queue, how));
    }
    kernel.enterCritical();
    if (this.timeout.remaining === 0 || isPossible(queue, how)) this.finish(conclude(queue, how, this.item));
    else this.stage = 'lock';
    kernel.exitCritical();
  }
}
