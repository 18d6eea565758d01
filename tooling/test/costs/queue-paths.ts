import { FOREVER, type Steps } from '@rtos/core';
import {
  createBinarySemaphore,
  createCountingSemaphore,
  createMutex,
  createQueue,
  createQueueSet,
  createRecursiveMutex,
  type Mutex,
  type Queue,
} from '@rtos/queue';
import { HIGH, LOW, OWN, type Path, type Rig } from './rig';
import {
  getter,
  inISR,
  of,
  on,
  type Paths,
  type Setup,
  times,
  using,
  waits,
  wakes,
  wakesFromISR,
} from './shapes';

const empty = ({ rtos }: Rig, itemSize = 4) => createQueue<number>(rtos, { length: 1, itemSize });

function* full(rig: Rig, itemSize = 4): Steps<Queue<number>> {
  const queue = yield* empty(rig, itemSize);
  yield* queue.send(1);
  return queue;
}

const semaphore = ({ rtos }: Rig) => createBinarySemaphore(rtos);
const given = function* (rig: Rig) {
  const made = yield* semaphore(rig);
  yield* made.give();
  return made;
};
const mutex = ({ rtos }: Rig) => createMutex(rtos);
const recursive = ({ rtos }: Rig) => createRecursiveMutex(rtos);

/** The measured task holds it, and a task of that priority waits for it. */
const held = (setup: Setup<Mutex>, waiterPriority?: number): Setup<Mutex> =>
  function* (rig) {
    const lock = yield* setup(rig);
    yield* lock.take();
    if (waiterPriority) yield* rig.waiter(waiterPriority, () => lock.take(FOREVER));
    return lock;
  };

/** Another task holds it for some ticks, working or delayed. */
const contended = (setup: Setup<Mutex>, priority: number, holder: 'ready' | 'blocked', wait: number): Path =>
  function* (rig) {
    const { rtos } = rig;
    const lock = yield* setup(rig);
    const hold = () => (holder === 'ready' ? rtos.work(rtos.ms(5)) : rtos.delay(9));
    const owner = yield* rig.waiter(
      priority,
      () => lock.take(),
      hold,
      () => lock.give(),
    );
    // Nothing is to lie before it in the list of delayed tasks.
    if (holder === 'blocked') yield* rig.task(LOW, () => owner.abortDelay());
    yield* rig.time(() => lock.take(wait));
  };

const sized =
  (bytes: number): Path =>
  (rig, units) =>
    on(
      () => empty(rig, bytes + units),
      (queue) => queue.send(1),
    )(rig, 0);

function* inSet(rig: Rig) {
  const set = yield* createQueueSet(rig.rtos, { length: 1 });
  const member = yield* empty(rig);
  yield* set.add(member);
  return { set, member };
}

const receiving = (read: 'receive' | 'peek') =>
  using(empty, (queue) => ({ attempt: (wait: number) => queue[read](wait), allow: () => queue.send(1) }));

export const QUEUE_PATHS: Paths = {
  ...waits(
    'xQueueSend',
    using(full, (queue) => ({ attempt: (wait) => queue.send(1, wait), allow: () => queue.receive() })),
  ),
  ...waits('xQueueReceive', receiving('receive')),
  ...waits('xQueuePeek', receiving('peek')),
  ...waits(
    'xSemaphoreTake',
    using(semaphore, (made) => ({ attempt: (wait) => made.take(wait), allow: () => made.give() })),
  ),
  ...waits(
    'xQueueSelectFromSet',
    using(inSet, ({ set, member }) => ({ attempt: (wait) => set.select(wait), allow: () => member.send(1) })),
  ),
  ...wakes(
    'xQueueSend',
    using(empty, (queue) => ({ act: () => queue.send(1), wait: () => queue.receive(FOREVER) })),
  ),
  ...wakes(
    'xQueueReceive',
    using(full, (queue) => ({ act: () => queue.receive(), wait: () => queue.send(1, FOREVER) })),
  ),
  ...wakes(
    'xSemaphoreGive',
    using(semaphore, (made) => ({ act: () => made.give(), wait: () => made.take(FOREVER) })),
  ),
  ...wakesFromISR(
    'xQueueSendFromISR',
    using(empty, (queue) => ({ act: () => queue.sendFromISR(1), wait: () => queue.receive(FOREVER) })),
  ),
  ...wakesFromISR(
    'xQueueReceiveFromISR',
    using(full, (queue) => ({ act: () => queue.receiveFromISR(), wait: () => queue.send(1, FOREVER) })),
  ),
  ...wakesFromISR(
    'xSemaphoreGiveFromISR',
    using(semaphore, (made) => ({ act: () => made.giveFromISR(), wait: () => made.take(FOREVER) })),
  ),
  'xQueueSendFromISR: fails at once': inISR(on(full, (queue) => queue.sendFromISR(1))),
  'xQueueReceiveFromISR: fails at once': inISR(on(empty, (queue) => queue.receiveFromISR())),
  'xSemaphoreGiveFromISR: fails at once': inISR(on(given, (made) => made.giveFromISR())),
  'xSemaphoreTakeFromISR: succeeds at once': inISR(on(given, (made) => made.takeFromISR())),
  'xQueuePeekFromISR: succeeds at once': inISR(on(full, (queue) => queue.peekFromISR())),
  'xQueueOverwriteFromISR: succeeds at once': inISR(on(full, (queue) => queue.overwriteFromISR(1))),
  'xQueueOverwrite: succeeds at once': on(full, (queue) => queue.overwrite(1)),
  'xQueueSendToFront: succeeds at once': on(empty, (queue) => queue.sendToFront(1)),
  'xQueueReset: no task waiting': on(full, (queue) => queue.reset()),
  'vQueueDelete: freeing included': on(empty, (queue) => queue.delete()),
  'xQueueCreate: succeeds, allocation included': (rig) => rig.time(() => empty(rig)),
  'xQueueCreateStatic: succeeds': (rig) =>
    rig.time(() => createQueue(rig.rtos, { length: 1, itemSize: 4, storage: 'static' })),
  'xSemaphoreCreateBinary: succeeds, allocation included': (rig) => rig.time(() => semaphore(rig)),
  'xSemaphoreCreateMutex: succeeds, allocation included': (rig) => rig.time(() => mutex(rig)),
  'xSemaphoreCreateCounting: succeeds, allocation included': (rig) =>
    rig.time(() => createCountingSemaphore(rig.rtos, { max: 2 })),
  *'xQueueAddToSet: succeeds at once'(rig) {
    const { set } = yield* inSet(rig);
    yield* on(empty, (member) => set.add(member))(rig, 0);
  },
  ...getter('uxQueueMessagesWaiting', 'critical'),
  ...getter('uxQueueSpacesAvailable', 'critical'),
  ...getter('xSemaphoreGetMutexHolder', 'critical'),
  ...getter('uxQueueMessagesWaitingFromISR', 'none'),
  ...of('xQueueSend', {
    'succeeds at once, by item size': sized(4),
    'succeeds at once, item of 1 byte': sized(1),
    ...Object.fromEntries(
      [2, 8, 16, 32, 64, 256].map((bytes) => [`succeeds at once, item of ${bytes} bytes`, sized(bytes)]),
    ),
    'succeeds at once, member of a set': on(inSet, ({ member }) => member.send(1)),
    *'wakes a task through a set, switches'(rig) {
      const { set, member } = yield* inSet(rig);
      yield* rig.waiter(HIGH, () => set.select(FOREVER));
      yield* rig.time(() => member.send(1));
    },
  }),
  ...of('xQueueReceive', {
    'succeeds at once, by item size': (rig, units) =>
      on(
        () => full(rig, 4 + units),
        (queue) => queue.receive(),
      )(rig, 0),
    *'blocks with timeout, woken to find nothing, blocks again, woken'(rig) {
      const { rtos } = rig;
      const queue = yield* empty(rig);
      const send = () => queue.send(1);
      yield* rig.task(
        LOW,
        () => rtos.suspendAll(),
        send,
        () => queue.receive(),
        () => rtos.resumeAll(),
        send,
      );
      yield* rig.time(() => queue.receive(5));
    },
    *'blocks without timeout behind other waiters, woken'(rig, units) {
      const queue = yield* empty(rig);
      yield* times(units, () => rig.waiter(HIGH, () => queue.receive(FOREVER)));
      yield* rig.task(LOW, () => times(units + 1, () => queue.send(1)));
      yield* rig.time(() => queue.receive(FOREVER));
    },
  }),
  ...of('xSemaphoreGive', {
    'succeeds at once': on(semaphore, (made) => made.give()),
    'fails at once': on(given, (made) => made.give()),
  }),
  ...of('xSemaphoreGive (mutex)', {
    'succeeds at once': on(held(mutex), (lock) => lock.give()),
    'gives back priority, wakes a task, switches': on(held(mutex, HIGH), (lock) => lock.give()),
    'wakes a task, no switch': on(held(mutex, LOW), (lock) => lock.give()),
  }),
  ...of('xSemaphoreTake (mutex)', {
    'succeeds at once': on(mutex, (lock) => lock.take()),
    'fails at once': on(held(mutex), (lock) => lock.take()),
    'blocks without timeout, lends priority to a ready holder, woken': contended(
      mutex,
      LOW,
      'ready',
      FOREVER,
    ),
    'blocks with timeout, lends priority to a ready holder, woken': contended(mutex, LOW, 'ready', 7),
    'blocks with timeout, lends priority to a blocked holder, woken': contended(mutex, LOW, 'blocked', 7),
    'lends priority, times out, takes it back': contended(mutex, LOW, 'ready', 1),
    'blocks without timeout, woken': contended(mutex, OWN, 'blocked', FOREVER),
    'blocks with timeout, woken': contended(mutex, OWN, 'blocked', 7),
  }),
  ...of('xSemaphoreGiveRecursive', {
    'still held afterwards': on(held(held(recursive)), (lock) => lock.give()),
    'succeeds at once': on(held(recursive), (lock) => lock.give()),
    'gives back priority, wakes a task, switches': on(held(recursive, HIGH), (lock) => lock.give()),
  }),
  ...of('xSemaphoreTakeRecursive', {
    'succeeds at once': on(recursive, (lock) => lock.take()),
    'already held by the caller': on(held(recursive), (lock) => lock.take()),
    'blocks with timeout, lends priority to a ready holder, woken': contended(recursive, LOW, 'ready', 7),
  }),
};
