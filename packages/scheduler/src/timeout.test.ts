import { FOREVER } from '@rtos/core';
import { expect, test } from 'vitest';
import { inTask } from '../../../tooling/test/kernel';

const SHORT = { settings: { use16BitTicks: true, initialTickCount: 0xfffe } };

test(
  'a timeout counts down over a wrap, and expires on its last tick',
  inTask(function* (rtos) {
    const timeout = yield* rtos.startTimeout(5);
    yield* rtos.delay(4);
    expect([yield* rtos.checkTimeout(timeout), timeout.remaining]).toEqual([false, 1]);
    yield* rtos.delay(1);
    expect([yield* rtos.checkTimeout(timeout), timeout.remaining]).toEqual([true, 0]);
  }, SHORT),
);

test(
  'an expired timeout that is given more time still counts from its last good check',
  inTask(function* (rtos) {
    const timeout = yield* rtos.startTimeout(2);
    yield* rtos.delay(3);
    yield* rtos.checkTimeout(timeout);
    timeout.remaining = 10;
    expect([yield* rtos.checkTimeout(timeout), timeout.remaining]).toEqual([false, 7]);
  }),
);

test(
  'once the count has come right round, only a timeout with no limit is left',
  inTask(function* (rtos) {
    const limited = yield* rtos.startTimeout(100);
    const endless = yield* rtos.startTimeout(FOREVER);
    yield* rtos.catchUpTicks(0x8000);
    yield* rtos.catchUpTicks(0x8000);
    expect([yield* rtos.checkTimeout(limited), yield* rtos.checkTimeout(endless)]).toEqual([true, false]);
  }, SHORT),
);
