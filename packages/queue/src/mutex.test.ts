import { FOREVER } from '@rtos/core';
import { expect, test } from 'vitest';
import { faultOf, inTask, spawn } from '../../../tooling/test/kernel';
import { createMutex, createQueueSet, createRecursiveMutex } from './index';

/** A mutex that the caller holds, with the priority of a waiter that has since been suspended. */
function* heldWithStalePriority(rtos) {
  const mutex = yield* createMutex(rtos);
  yield* mutex.take();
  yield* (yield* spawn(rtos, 'waiter', 4, () => mutex.take(FOREVER))).suspend();
  expect(rtos.currentTask.priority).toBe(4);
  return mutex;
}

test(
  'a holder keeps a lent priority until it has given back every mutex',
  inTask(function* (rtos) {
    const self = rtos.currentTask;
    const other = yield* createMutex(rtos);
    yield* other.take();
    const mutex = yield* heldWithStalePriority(rtos);
    expect(mutex.holder).toBe(self);
    yield* mutex.give();
    expect([self.priority, self.basePriority, mutex.holder]).toEqual([4, 1, undefined]);
    yield* other.give();
    expect(self.priority).toBe(1);
  }),
);

test.each([
  { inSet: false, switches: true },
  { inSet: true, switches: false },
])(
  'a give that lowers the priority switches at once, unless the mutex is in a set: %o',
  ({ inSet, switches }) =>
    inTask(function* (rtos) {
      const mutex = yield* heldWithStalePriority(rtos);
      if (inSet) expect(yield* (yield* createQueueSet(rtos, { length: 1 })).add(mutex)).toBe(true);
      const middle = yield* spawn(rtos, 'middle', 2, function* () {});
      yield* mutex.give();
      expect(middle.state).toBe(switches ? 'blocked' : 'ready');
    })(),
);

test(
  'a give that lowers the priority ends a delay that began under the same mask',
  inTask(function* (rtos) {
    const mutex = yield* heldWithStalePriority(rtos);
    yield* rtos.enterCritical();
    yield* rtos.delay(5);
    yield* mutex.give();
    yield* rtos.exitCritical();
    expect(rtos.now).toBe(0);
  }),
);

test(
  'a second take by the holder times out',
  inTask(function* (rtos) {
    const mutex = yield* createMutex(rtos);
    expect([yield* mutex.take(3), yield* mutex.take(3), rtos.tickCount]).toEqual([true, false, 3]);
  }),
);

test('and is a fault if the holder then has a priority to give back', () => {
  const fault = faultOf(function* (rtos) {
    yield* (yield* heldWithStalePriority(rtos)).take(3);
  });
  expect(fault).toContain('timed out on a mutex that task "test" holds itself');
});

test(
  'a recursive mutex is free after as many gives as takes, and only its holder can give it',
  inTask(function* (rtos) {
    const mutex = yield* createRecursiveMutex(rtos);
    const log = [];
    yield* mutex.take();
    yield* mutex.take();
    yield* spawn(rtos, 'other', 2, function* () {
      log.push(`gave ${yield* mutex.give()}`);
      log.push(`took ${yield* mutex.take(FOREVER)}`);
    });
    for (const name of ['inner', 'outer']) {
      log.push(name);
      yield* mutex.give();
    }
    expect(log).toEqual(['gave false', 'inner', 'outer', 'took true']);
  }),
);
