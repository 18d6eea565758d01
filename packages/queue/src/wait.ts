import {
  beginWait,
  disinheritAfterTimeout,
  inheritPriority,
  type Kernel,
  type Procedure,
  resumeAndSwitch,
  type Timeout,
} from '@rtos/scheduler';
import type { QueueControlBlock } from './queue-control-block';

/** One way to use a queue: what it waits for, what it does once it can, and what it gives if it cannot. */
export interface Transfer<Result> {
  readonly sends: boolean;
  /** To the holder, if the queue is a mutex. */
  readonly lendsPriority: boolean;
  readonly failure: Result;
  readonly complete: (queue: QueueControlBlock, item: unknown) => Result;
}

export function isPossible(queue: QueueControlBlock, { sends }: Transfer<unknown>): boolean {
  return sends ? queue.hasRoom : queue.level > 0;
}

export function fail<Result>(queue: QueueControlBlock, how: Transfer<Result>): Result {
  if (how.sends) queue.announceFailedSend();
  return how.failure;
}

const PREPARE = 0;
const BLOCK = 1;
const SWITCH = 2;
const LOOK = 3;

/**
 * A transfer that has to wait. Interrupts and other tasks can get in between any two stages. Waking promises nothing:
 * another task may get there first, so the waiter looks again, and goes round with the time that is left.
 */
export class Wait<Result> implements Procedure<Result> {
  value: Result | undefined = undefined;
  done: boolean = false;
  private stage: number = PREPARE;
  private expired: boolean = false;
  private lentPriority: boolean = false;

  constructor(
    private readonly queue: QueueControlBlock,
    private readonly how: Transfer<Result>,
    private readonly item: unknown,
    private readonly timeout: Timeout,
  ) {}

  get [Symbol.toStringTag](): 'Procedure' {
    return 'Procedure';
  }

  [Symbol.iterator](): Iterator<void, Result, void> {
    return this;
  }

  next(): IteratorResult<void, Result> {
    const { kernel } = this.queue;
    while (!this.done && !kernel.cpu.mustGiveWay) {
      if (this.stage === LOOK) this.look(kernel);
      else if (this.stage === PREPARE) this.prepare(kernel);
      else if (this.stage === BLOCK) this.blockAndUnlock(kernel);
      else this.switchAway(kernel);
    }
    return this as IteratorResult<void, Result>;
  }

  private prepare(kernel: Kernel): void {
    const cost = kernel.cpu.costs.queueBlock;
    this.expired = this.timeout.expired();
    if (this.expired || isPossible(this.queue, this.how)) {
      // Resuming the scheduler makes any switch that is owed.
      kernel.suspendAll();
      kernel.resumeAll();
      this.stage = LOOK;
    } else if (cost === 0) {
      // What takes no time cannot be interrupted, and so needs no suspension or lock.
      this.beginWait(kernel);
      this.switchAway(kernel);
    } else {
      kernel.suspendAll();
      this.queue.lock();
      kernel.cpu.spend(cost);
      this.stage = BLOCK;
    }
  }

  private blockAndUnlock(kernel: Kernel): void {
    this.beginWait(kernel);
    this.queue.unlock();
    this.stage = resumeAndSwitch(kernel) ? SWITCH : LOOK;
  }

  private beginWait(kernel: Kernel): void {
    const { queue, how } = this;
    if (how.lendsPriority && queue.isMutex) {
      this.lentPriority = queue.holder !== undefined && inheritPriority(kernel, queue.holder);
    }
    beginWait(kernel, how.sends ? queue.roomWait : queue.itemWait, this.timeout.remaining, true);
  }

  private switchAway(kernel: Kernel): void {
    kernel.requestSwitch();
    this.stage = LOOK;
  }

  private look(kernel: Kernel): void {
    const { queue, how } = this;
    if (queue.deletedBy !== undefined) queue.assertExists(kernel.cpu.callName);
    // A receiver whose time is up gets one last look. A sender does not.
    if (this.expired && (how.sends || queue.level === 0)) {
      if (this.lentPriority && queue.holder) disinheritAfterTimeout(kernel, queue.holder, queue.receivers);
      return this.finish(fail(queue, how));
    }
    kernel.passCritical();
    if (isPossible(queue, how)) this.finish(how.complete(queue, this.item));
    else if (this.timeout.remaining === 0) this.finish(fail(queue, how));
    else this.stage = PREPARE;
  }

  private finish(result: Result): void {
    this.value = result;
    this.done = true;
  }
}
