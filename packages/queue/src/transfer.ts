// What each of a task's calls does to a queue, once it can.
import type { Ticks } from '@rtos/core';
import { type Outcome, wakeFirst } from '@rtos/scheduler';
import type { Position, QueueControlBlock } from './queue-control-block';
import { type Transfer, transfer } from './wait';

const sendingTo = (position: Position): Transfer<boolean> => ({
  sends: true,
  lendsPriority: false,
  failure: false,
  complete(queue, item) {
    const { kernel } = queue;
    const lostPriority = queue.isMutex && queue.release();
    const tellsNoOne = lostPriority && queue.receivers.length === 0 && !queue.membership;
    if (queue.deliver(item, position) || tellsNoOne) kernel.preempt();
    kernel.exitCritical(kernel.cost.queueSend);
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
    const { kernel } = queue;
    const item = queue.pop();
    if (queue.signalRoom()) kernel.preempt();
    kernel.exitCritical(kernel.cost.queueReceive);
    return item;
  },
};

const PEEK: Transfer<unknown> = {
  sends: false,
  lendsPriority: false,
  failure: undefined,
  complete(queue) {
    const { kernel } = queue;
    const item = queue.peek();
    // The item stays, so the next waiter can have it too.
    if (wakeFirst(kernel, queue.receivers)) kernel.preempt();
    kernel.exitCritical(kernel.cost.queuePeek);
    return item;
  },
};

const TAKE: Transfer<boolean> = {
  sends: false,
  lendsPriority: true,
  failure: false,
  complete(queue) {
    const { kernel } = queue;
    queue.pop();
    if (queue.isMutex) queue.acquire();
    if (queue.signalRoom()) kernel.preempt();
    kernel.exitCritical(kernel.cost.semaphoreTake);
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
  const { kernel } = queue;
  kernel.enterCritical();
  queue.empty();
  if (queue.signalRoom()) kernel.preempt();
  kernel.exitCritical(kernel.cost.queueReset);
}

function overwrite(queue: QueueControlBlock, item: unknown): boolean {
  const { kernel } = queue;
  kernel.enterCritical();
  OVERWRITE.complete(queue, item);
  kernel.spend(kernel.cost.queueCall);
  return true;
}
