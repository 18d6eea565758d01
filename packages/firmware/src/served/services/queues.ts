import { QUEUE_TYPES, type QueueViews } from '@rtos/c-api';
import type { Address, Operation, Steps, Ticks } from '@rtos/core';
import { Handle } from '@rtos/scheduler';
import type { ServedRun } from '../served-run';
import { type Answer, fromISR, getter, type Service, type Services, staticBuffers } from '../service';

const [SEND_TO_BACK, SEND_TO_FRONT] = [0, 1];

type AnyQueue = QueueViews['queue'];

const queueIn = (run: ServedRun, handle: Address): AnyQueue => run.queue(handle).queue;
const mutexIn = (run: ServedRun, handle: Address): QueueViews['recursive'] => run.queue(handle).recursive;
const isSemaphore = ({ kind }: AnyQueue): boolean => kind !== 'queue' && kind !== 'queue-set';

const send: Service = (run, handle, item, ticks, position) => {
  const { queue, semaphore } = run.queue(handle);
  if (position !== SEND_TO_BACK)
    return position === SEND_TO_FRONT ? queue.sendToFront(item, ticks) : queue.overwrite(item);
  return ticks === 0 && isSemaphore(queue) ? semaphore.give() : queue.send(item, ticks);
};

const sendFromISR: Service = (run, handle, item, woken, position) => {
  const { queue, semaphore } = run.queue(handle);
  if (position === SEND_TO_BACK)
    return fromISR(run, woken, isSemaphore(queue) ? semaphore.giveFromISR() : queue.sendFromISR(item));
  return fromISR(
    run,
    woken,
    position === SEND_TO_FRONT ? queue.sendToFrontFromISR(item) : queue.overwriteFromISR(item),
  );
};

/** A queue with storage copies its item to `target` itself. A set's item is a handle, and the rest have none. */
function receiving(
  run: ServedRun,
  queue: AnyQueue,
  target: Address,
  call: Operation<number | Handle | undefined>,
): Operation<Answer> {
  run.callState.target = target;
  return queue.controlBlock.store ? call : copyAfter(run, target, call);
}

function* copyAfter(
  run: ServedRun,
  target: Address,
  call: Operation<number | Handle | undefined>,
): Steps<boolean> {
  return copyOut(run, target, yield* call);
}

function copyOut(run: ServedRun, target: Address, item: number | Handle | undefined): boolean {
  if (item instanceof Handle) run.pointers.write(target, item.address);
  return item !== undefined;
}

export function receive(run: ServedRun, handle: Address, target: Address, ticks: Ticks): Operation<Answer> {
  const { queue, semaphore } = run.queue(handle);
  return isSemaphore(queue) ? semaphore.take(ticks) : receiving(run, queue, target, queue.receive(ticks));
}

export function peek(run: ServedRun, handle: Address, target: Address, ticks: Ticks): Operation<Answer> {
  const queue = queueIn(run, handle);
  return receiving(run, queue, target, queue.peek(ticks));
}

const receiveFromISR: Service = (run, handle, target, woken) => {
  const { queue, semaphore } = run.queue(handle);
  if (isSemaphore(queue)) return fromISR(run, woken, semaphore.takeFromISR());
  run.callState.target = target;
  return fromISR(run, woken, queue.receiveFromISR(), ({ item }) => copyOut(run, target, item));
};

export const registeredName: Service = getter('none', queueIn, (queue, run) =>
  queue.registeredName === undefined ? 0 : run.nameAddresses.get(queue.address),
);

export const QUEUE_SERVICES: Services = {
  vQueueDelete: (run, queue) => run.queue(queue).handle.delete(),
  *xQueueGenericReset(run, queue) {
    yield* queueIn(run, queue).reset();
    return true;
  },
  xQueueGenericSend: send,
  xQueueGenericSendFromISR: sendFromISR,
  xQueueReceive: receive,
  xQueueReceiveFromISR: receiveFromISR,
  xQueuePeek: peek,
  xQueuePeekFromISR(run, handle, target) {
    const queue = queueIn(run, handle);
    return receiving(run, queue, target, queue.peekFromISR());
  },

  xQueueSemaphoreTake: (run, handle, ticks) => run.queue(handle).semaphore.take(ticks),
  xQueueGiveFromISR: (run, handle, woken) => fromISR(run, woken, run.queue(handle).semaphore.giveFromISR()),
  xQueueTakeMutexRecursive: (run, mutex, ticks) => mutexIn(run, mutex).take(ticks),
  xQueueGiveMutexRecursive: (run, mutex) => mutexIn(run, mutex).give(),
  xQueueGetMutexHolder: getter('critical', mutexIn, ({ holder }) => holder),
  xQueueGetMutexHolderFromISR: getter('none', mutexIn, ({ holder }) => holder),

  xQueueAddToSet: (run, member, set) => run.queue(set).set.add(run.queue(member).handle),
  // The kernel only compares the set's handle with the member's own, so any other is just refused.
  xQueueRemoveFromSet: (run, member, set) =>
    run.objects.queues.get(set)?.set.remove(run.queue(member).handle) ??
    run.query('none', queueIn(run, member), () => false),
  xQueueSelectFromSet: (run, set, ticks) => run.queue(set).set.select(ticks),
  xQueueSelectFromSetFromISR: (run, set) => run.queue(set).set.selectFromISR(),

  uxQueueMessagesWaiting: getter('critical', queueIn, ({ count }) => count),
  uxQueueMessagesWaitingFromISR: getter('none', queueIn, ({ count }) => count),
  uxQueueSpacesAvailable: getter('critical', queueIn, ({ spaces }) => spaces),
  xQueueIsQueueEmptyFromISR: getter('none', queueIn, ({ count }) => count === 0),
  xQueueIsQueueFullFromISR: getter('none', queueIn, ({ spaces }) => spaces === 0),
  uxQueueGetQueueLength: getter('none', queueIn, ({ length }) => length),
  uxQueueGetQueueItemSize: getter('none', queueIn, ({ itemSize }) => itemSize),
  xQueueGenericGetStaticBuffers: staticBuffers(queueIn, ({ address }, run) => run.storages.get(address) ?? 0),

  vQueueAddToRegistry(run, queue, name) {
    if (name === 0) return run.query('none', queueIn(run, queue), () => {});
    run.nameAddresses.set(queue, name);
    return queueIn(run, queue).register(run.pointers.text(name));
  },
  vQueueUnregisterQueue: (run, queue) => queueIn(run, queue).unregister(),
  pcQueueGetName: registeredName,
  vQueueSetQueueNumber: (run, queue, number) => queueIn(run, queue).setNumber(number),
  uxQueueGetQueueNumber: getter('none', queueIn, ({ number }) => number),
  ucQueueGetQueueType: getter('none', queueIn, ({ kind }) => QUEUE_TYPES.indexOf(kind)),
};
