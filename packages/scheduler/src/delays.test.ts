import { FOREVER } from '@rtos/core';
import { describe, expect, test } from 'vitest';
import { faultOf, inTask, spawn } from '../../../tooling/test/kernel';

describe.each([
  { initialTickCount: 0 },
  { initialTickCount: 0xffff_ffff - 35 },
  { initialTickCount: 0xffff - 35, use16BitTicks: true },
  { initialTickCount: 0xffff - 4, use16BitTicks: true },
])('%o', (settings) => {
  /** With a period of 10, the fourth job takes 25 ticks. */
  function* overrun(rtos, method) {
    const wake = { tick: rtos.tickCount };
    const [results, releases] = [[], []];
    for (let job = 0; job < 7; job++) {
      yield* rtos.work(job === 3 ? 25_000 : 10);
      results.push(Number(yield* rtos[method](wake, 10)));
      releases.push(Math.floor(rtos.now / 1000));
    }
    return { results, releases };
  }

  test(
    'delayUntil makes up for the releases that it missed',
    inTask(
      function* (rtos) {
        expect(yield* overrun(rtos, 'delayUntil')).toEqual({
          results: [1, 1, 1, 0, 0, 1, 1],
          releases: [10, 20, 30, 55, 55, 60, 70],
        });
      },
      { settings },
    ),
  );

  test(
    'periodicDelay skips them, and observers hear that it was late',
    inTask(
      function* (rtos, system) {
        const lateAt = [];
        system.bus.handle({ periodEnded: ({ at, late }) => late && lateAt.push(at) });
        expect(yield* overrun(rtos, 'periodicDelay')).toEqual({
          results: [0, 1, 1, 3, 1, 1, 1],
          releases: [10, 20, 30, 60, 70, 80, 90],
        });
        expect(lateAt).toEqual([55_000]);
      },
      { settings },
    ),
  );

  test(
    'one timeout lasts over several waits',
    inTask(
      function* (rtos) {
        const timeout = yield* rtos.startTimeout(10);
        const left = [];
        do {
          left.push(timeout.remaining);
          yield* rtos.delay(4);
        } while (!(yield* rtos.checkTimeout(timeout)));
        expect([left, timeout.remaining]).toEqual([[10, 6, 2], 0]);
      },
      { settings },
    ),
  );
});

test(
  'a timeout is over once the count has gone full circle, unless it is for ever',
  inTask(
    function* (rtos) {
      const [finite, endless] = [yield* rtos.startTimeout(10), yield* rtos.startTimeout(FOREVER)];
      yield* rtos.delay(0xfffe);
      yield* rtos.delay(4);
      expect([rtos.tickCount, yield* rtos.checkTimeout(finite), yield* rtos.checkTimeout(endless)]).toEqual([
        2,
        true,
        false,
      ]);
    },
    { settings: { use16BitTicks: true }, duration: '70s' },
  ),
);

test(
  'without INCLUDE_vTaskSuspend, for ever is only the longest wait',
  inTask(
    function* (rtos) {
      expect([yield* rtos.takeNotification(FOREVER), rtos.tickCount]).toEqual([0, 0xffff]);
    },
    { settings: { use16BitTicks: true, includeSuspend: false }, duration: '70s' },
  ),
);

test(
  'catching up wakes what is due, and says that it switched',
  inTask(function* (rtos) {
    let wokeAt;
    yield* spawn(rtos, 'sleeper', 2, function* () {
      yield* rtos.delay(20);
      wokeAt = rtos.tickCount;
    });
    expect([yield* rtos.catchUpTicks(19), yield* rtos.catchUpTicks(5), wokeAt, rtos.now]).toEqual([
      false,
      true,
      24,
      0,
    ]);
  }),
);

test.each(['delayUntil', 'periodicDelay'])(
  '%s needs a period, and a scheduler that is not suspended',
  (method) => {
    expect(faultOf((rtos) => rtos[method]({ tick: 0 }, 0))).toContain('a period of 0 ticks');
    const suspended = faultOf(function* (rtos) {
      yield* rtos.suspendAll();
      yield* rtos[method]({ tick: 0 }, 1);
    });
    expect(suspended).toMatch(/^block-while-suspended/);
  },
);
