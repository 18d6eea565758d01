// Sending and receiving from tasks. Each call looks once without a generator, and needs one only if it has to wait.
import type { Steps, Ticks } from '@rtos/core';
import {
  block,
  disinheritAfterTimeout,
  inheritPriority,
  type Outcome,
  resumeAndSwitch,
  switchAwayLater,
  Timeout,
  wakeFirst,
} from '@rtos/scheduler';
import { copyOf } from './items';
import type { Position, QueueBlock } from './queue-block';

/** One way to use a queue: what it waits for, what it does once it can, and what it gives if it cannot. */
interface Transfer<Result> {
  readonly sends: boolean;
  readonly lendsPriority: boolean;
  readonly complete: () => Result;
  readonly failure: Result;
}

export function send<Item>(
  queue: QueueBlock<Item>,
  item: Item,
  ticks: Ticks,
  position: Position,
): Outcome<boolean> {
  const complete = (): boolean => {
    const lostPriority = queue.isMutex && queue.release();
    const hadReceivers = queue.receivers.length > 0;
    if (queue.deliver(item, position) || (lostPriority && !hadReceivers)) queue.kernel.preempt();
    return true;
  };
  if (position === 'overwrite') return queue.kernel.critical(complete);
  return transfer(queue, ticks, { sends: true, lendsPriority: false, complete, failure: false });
}

export function receive<Item>(queue: QueueBlock<Item>, ticks: Ticks): Outcome<Item | undefined> {
  const complete = (): Item => {
    const item = queue.pop();
    if (queue.signalRoom()) queue.kernel.preempt();
    return item;
  };
  return transfer<Item | undefined>(queue, ticks, {
    sends: false,
    lendsPriority: false,
    complete,
    failure: undefined,
  });
}

export function peek<Item>(queue: QueueBlock<Item>, ticks: Ticks): Outcome<Item | undefined> {
  const complete = (): Item => {
    // The item stays, so the next waiter can have it too.
    if (wakeFirst(queue.kernel, queue.receivers)) queue.kernel.preempt();
    return copyOf(queue.front);
  };
  return transfer<Item | undefined>(queue, ticks, {
    sends: false,
    lendsPriority: false,
    complete,
    failure: undefined,
  });
}

export function take(queue: QueueBlock, ticks: Ticks): Outcome<boolean> {
  const complete = (): boolean => {
    queue.pop();
    if (queue.isMutex) queue.acquire();
    if (queue.signalRoom()) queue.kernel.preempt();
    return true;
  };
  return transfer(queue, ticks, { sends: false, lendsPriority: queue.isMutex, complete, failure: false });
}

export function reset(queue: QueueBlock): void {
  queue.kernel.critical(() => {
    queue.empty();
    if (queue.signalRoom()) queue.kernel.preempt();
  });
}

function isPossible(queue: QueueBlock, { sends }: Transfer<unknown>): boolean {
  return sends ? queue.hasRoom : queue.level > 0;
}

function transfer<Result>(queue: QueueBlock, ticks: Ticks, how: Transfer<Result>): Outcome<Result> {
  queue.kernel.enterCritical();
  return ticks === 0 || isPossible(queue, how) ? finish(queue, how) : waitAndRetry(queue, ticks, how);
}

/** Completes or fails, and leaves the critical section. */
function finish<Result>(queue: QueueBlock, how: Transfer<Result>): Result {
  const result = isPossible(queue, how) ? how.complete() : fail(queue, how);
  queue.kernel.exitCritical();
  return result;
}

function fail<Result>(queue: QueueBlock, how: Transfer<Result>): Result {
  if (how.sends) queue.announceFailedSend();
  return how.failure;
}

/** Waking promises nothing: another task may get there first, so the waiter looks again, with the time that is left. */
function* waitAndRetry<Result>(queue: QueueBlock, ticks: Ticks, how: Transfer<Result>): Steps<Result> {
  const { kernel } = queue;
  const { cpu } = kernel;
  const timeout = new Timeout(kernel, ticks);
  let lentPriority = false;
  do {
    if (kernel.exitCritical()) yield;
    kernel.suspendAll();
    queue.lock();
    const expired = timeout.expired();
    if (expired || isPossible(queue, how)) {
      queue.unlock();
      kernel.resumeAll();
    } else {
      if (cpu.costs.queueBlock > 0) queue.announceLock();
      if (cpu.spend(cpu.costs.queueBlock)) yield;
      if (how.lendsPriority)
        lentPriority = queue.holder !== undefined && inheritPriority(kernel, queue.holder);
      block(kernel, how.sends ? queue.roomWait : queue.itemWait, timeout.remaining, true);
      queue.unlock();
      if (resumeAndSwitch(kernel)) yield* switchAwayLater(kernel);
    }
    if (kernel.preempted) yield;
    queue.assertExists(cpu.callName);

    // A receiver whose time is up gets one last look. A sender does not.
    if (expired && (how.sends || queue.level === 0)) {
      if (lentPriority && queue.holder) disinheritAfterTimeout(kernel, queue.holder, queue.receivers);
      return fail(queue, how);
    }
    kernel.enterCritical();
  } while (timeout.remaining > 0 && !isPossible(queue, how));
  return finish(queue, how);
}
