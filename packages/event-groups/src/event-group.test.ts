import { FOREVER } from '@rtos/core';
import { expect, test } from 'vitest';
import { faultOf, inInterrupt, inTask, spawn } from '../../../tooling/test/kernel';
import { createEventGroup } from './index';

/** More urgent tasks that each make one call. Gives their results by name, as they come. */
function* waiters(rtos, calls) {
  const results = {};
  for (const [name, call] of Object.entries(calls)) {
    yield* spawn(rtos, name, 2, function* () {
      results[name] = yield* call();
    });
  }
  return results;
}

test(
  'one set wakes every task whose condition holds, and only then clears their bits',
  inTask(function* (rtos) {
    const group = yield* createEventGroup(rtos);
    const results = yield* waiters(rtos, {
      clears: () => group.wait(0b001, FOREVER, { clear: true }),
      any: () => group.wait(0b101, FOREVER),
      all: () => group.wait(0b101, 5, { all: true, clear: true }),
    });
    expect(yield* group.set(0b011)).toBe(0b010);
    expect(results).toEqual({ clears: 0b011, any: 0b011 });
    yield* group.set(0b100);
    yield* rtos.delay(6);
    expect([results.all, group.bits]).toEqual([0b110, 0b110]);
  }),
);

test(
  'a sync releases all when the last arrives, and clears the bits',
  inTask(function* (rtos) {
    const group = yield* createEventGroup(rtos);
    const results = yield* waiters(rtos, {
      a: () => group.sync(1, 7, FOREVER),
      b: () => group.sync(2, 7, FOREVER),
    });
    expect([yield* group.sync(4, 7, 0), results, group.bits]).toEqual([7, { a: 7, b: 7 }, 0]);
  }),
);

test(
  'deleting a group wakes its waiters with no bits',
  inTask(function* (rtos) {
    const group = yield* createEventGroup(rtos);
    yield* group.set(8);
    const results = yield* waiters(rtos, { a: () => group.wait(1, FOREVER), b: () => group.sync(2, 6, 50) });
    yield* group.delete();
    expect(results).toEqual({ a: 0, b: 0 });
  }),
);

test(
  'an interrupt leaves the change to the timer task',
  inTask(
    function* (rtos) {
      const group = yield* createEventGroup(rtos);
      const inside = yield* inInterrupt(rtos, function* () {
        const { woke } = yield* group.setFromISR(0b111);
        yield* group.clearFromISR(0b010);
        yield* rtos.yieldFromISR(woke);
        return group.bits;
      });
      expect([inside, group.bits]).toEqual([0, 0b101]);
    },
    { settings: { useTimers: true } },
  ),
);

test(
  'a wait under a mask returns at once, and the task then sleeps on bits that it never asked for',
  inTask(function* (rtos) {
    const group = yield* createEventGroup(rtos);
    const task = yield* spawn(rtos, 'masked', 4, function* () {
      yield* rtos.enterCritical();
      expect(yield* group.wait(0b001, FOREVER)).toBe(0);
      yield* rtos.exitCritical();
      yield* rtos.currentTask.suspend();
    });
    yield* group.set(0b001);
    expect(task.state).toBe('blocked');
    // Its rank among waiters is configMAX_PRIORITIES less its priority.
    yield* group.set(8 - 4);
    expect(task.state).toBe('suspended');
  }),
);

test.each([
  [false, 0xff_ffff, '0xFFFFFF'],
  [true, 0xff, '0xFF'],
])('with 16-bit ticks %s, the bits go up to %i', (use16BitTicks, most, text) => {
  const on = (action) =>
    faultOf(
      function* (rtos) {
        yield* action(yield* createEventGroup(rtos));
      },
      { settings: { use16BitTicks } },
    );
  expect(on((group) => group.set(most))).toBe('no fault');
  expect(on((group) => group.set(most + 1))).toContain(`bits outside ${text}.`);
  expect(on((group) => group.wait(0, 0))).toContain('no bits to wait for');
});
