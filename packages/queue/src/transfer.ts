// Sending and receiving from tasks. Each call looks once, and goes on to a `Wait` only if it has to.
import type { Ticks } from '@rtos/core';
import { type Outcome, wakeFirst } from '@rtos/scheduler';
import { copyOf } from './items';
import type { Position, QueueControlBlock } from './queue-control-block';
import { fail, isPossible, type Transfer, Wait } from './wait';

const sendingTo = (position: Position): Transfer<boolean> => ({
  sends: true,
  lendsPriority: false,
  failure: false,
  complete(queue, item) {
    const lostPriority = queue.isMutex && queue.release();
    const tellsNoOne = lostPriority && queue.receivers.length === 0 && !queue.membership;
    if (queue.deliver(item, position) || tellsNoOne) queue.kernel.preempt();
    return true;
  },
});

const SEND_TO_BACK = sendingTo('back');
const SEND_TO_FRONT = sendingTo('front');
const OVERWRITE = sendingTo('overwrite');

const RECEIVE: Transfer<unknown> = {
  sends: false,
  lendsPriority: false,
  failure: undefined,
  complete(queue) {
    const item = queue.pop();
    if (queue.signalRoom()) queue.kernel.preempt();
    return item;
  },
};

const PEEK: Transfer<unknown> = {
  sends: false,
  lendsPriority: false,
  failure: undefined,
  complete(queue) {
    // The item stays, so the next waiter can have it too.
    if (wakeFirst(queue.kernel, queue.receivers)) queue.kernel.preempt();
    return copyOf(queue.front);
  },
};

const TAKE: Transfer<boolean> = {
  sends: false,
  lendsPriority: true,
  failure: false,
  complete(queue) {
    queue.pop();
    if (queue.isMutex) queue.acquire();
    if (queue.signalRoom()) queue.kernel.preempt();
    return true;
  },
};

export function send<Item>(
  queue: QueueControlBlock<Item>,
  item: Item,
  ticks: Ticks,
  position: Position,
): Outcome<boolean> {
  if (position === 'overwrite') return overwrite(queue, item);
  return transfer(queue, position === 'back' ? SEND_TO_BACK : SEND_TO_FRONT, item, ticks);
}

export function receive<Item>(queue: QueueControlBlock<Item>, ticks: Ticks): Outcome<Item | undefined> {
  return transfer(queue, RECEIVE as Transfer<Item | undefined>, undefined, ticks);
}

export function peek<Item>(queue: QueueControlBlock<Item>, ticks: Ticks): Outcome<Item | undefined> {
  return transfer(queue, PEEK as Transfer<Item | undefined>, undefined, ticks);
}

export function take(queue: QueueControlBlock, ticks: Ticks): Outcome<boolean> {
  return transfer(queue, TAKE, undefined, ticks);
}

export function reset(queue: QueueControlBlock): void {
  queue.kernel.critical(() => {
    queue.empty();
    if (queue.signalRoom()) queue.kernel.preempt();
  });
}

function overwrite(queue: QueueControlBlock, item: unknown): boolean {
  return queue.kernel.critical(() => OVERWRITE.complete(queue, item));
}

function transfer<Result>(
  queue: QueueControlBlock,
  how: Transfer<Result>,
  item: unknown,
  ticks: Ticks,
): Outcome<Result> {
  queue.kernel.passCritical();
  if (isPossible(queue, how)) return how.complete(queue, item);
  return ticks === 0 ? fail(queue, how) : new Wait(queue, how, item, queue.kernel.timeoutOf(ticks));
}
