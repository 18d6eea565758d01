import { describe, expect, test } from 'vitest';
import { board, faultOf, inInterrupt, inTask } from '../../../tooling/test/kernel';
import { createTimer, pendFunctionCall, pendFunctionCallFromISR, timerTaskOf } from './index';

const URGENT = { settings: { useTimers: true } };
/** The timer task runs only when the test waits. */
const LAZY = { settings: { useTimers: true, timerTaskPriority: 0, timerQueueLength: 2 } };

/** A timer, and the ticks since reset at which it has expired. */
function* watched(rtos, options) {
  const times = [];
  const timer = yield* createTimer(rtos, options, function* () {
    times.push(Math.floor(rtos.now / 1000));
  });
  return [timer, times];
}

describe.each([
  {},
  { initialTickCount: 0xffff_ffff - 7 },
  { initialTickCount: 0xffff - 9, use16BitTicks: true },
])('%o', (ticks) => {
  test(
    'a one-shot timer expires once, and an auto-reload timer until it is stopped',
    inTask(
      function* (rtos) {
        const [once, onceTimes] = yield* watched(rtos, { period: 12 });
        const [often, oftenTimes] = yield* watched(rtos, { period: 5, autoReload: true });
        yield* once.start();
        yield* often.start();
        yield* rtos.delay(17);
        expect([once.active, often.active]).toEqual([false, true]);
        yield* often.stop();
        yield* rtos.delay(20);
        expect([onceTimes, oftenTimes]).toEqual([[12], [5, 10, 15]]);
      },
      { settings: { ...URGENT.settings, ...ticks } },
    ),
  );

  test(
    'a period counts from the command, and a late timer task makes up every expiry',
    inTask(
      function* (rtos) {
        const [timer, times] = yield* watched(rtos, { period: 4, autoReload: true });
        yield* timer.start();
        yield* rtos.work(13_000);
        expect(timer.active).toBe(false);
        yield* rtos.delay(5);
        expect(times).toEqual([13, 13, 13, 16]);
      },
      { settings: { ...LAZY.settings, ...ticks } },
    ),
  );
});

test(
  'a reset puts off the expiry, and a change of period starts a dormant timer',
  inTask(function* (rtos) {
    const [timer, times] = yield* watched(rtos, { period: 5 });
    yield* timer.start();
    yield* rtos.delay(3);
    expect(yield* inInterrupt(rtos, () => timer.resetFromISR())).toEqual({ ok: true, woke: true });
    yield* rtos.delay(7);
    yield* timer.changePeriod(2);
    expect([timer.period, timer.expiryTick]).toEqual([2, 12]);
    yield* rtos.delay(7);
    expect(times).toEqual([8, 12]);
  }, URGENT),
);

test(
  'a callback is given its timer, whose tag and mode it can change',
  inTask(function* (rtos) {
    const timer = yield* createTimer(rtos, { period: 1, autoReload: true, tag: 0 }, function* (self) {
      expect(rtos.currentTask).toBe(timerTaskOf(rtos));
      yield* self.setTag(self.tag + 1);
      if (self.tag === 2) yield* self.setAutoReload(false);
    });
    yield* timer.start();
    yield* rtos.delay(10);
    // It had been reloaded before the callback that changed its mode.
    expect([timer.tag, timer.autoReload, timer.active]).toEqual([3, false, false]);
  }, URGENT),
);

test(
  'a command fails on a full queue unless it waits, and it never waits while the scheduler is suspended',
  inTask(function* (rtos) {
    const [timer] = yield* watched(rtos, { period: 50 });
    expect([yield* timer.start(), yield* timer.stop(), yield* timer.start()]).toEqual([true, true, false]);
    yield* rtos.suspendAll();
    expect(yield* timer.start(5)).toBe(false);
    yield* rtos.resumeAll();
    expect(yield* timer.start(5)).toBe(true);
  }, LAZY),
);

test(
  'a deleted timer lasts until the timer task gets to it, and never expires',
  inTask(function* (rtos) {
    const [timer, times] = yield* watched(rtos, { period: 2 });
    yield* timer.start();
    yield* timer.delete();
    expect(timer.exists).toBe(true);
    yield* rtos.delay(5);
    expect([timer.exists, times]).toEqual([false, []]);
  }, LAZY),
);

test('a command that is queued behind a delete is a fault', () => {
  const fault = faultOf(function* (rtos) {
    const [timer] = yield* watched(rtos, { name: 'blink', period: 2 });
    yield* timer.delete();
    yield* timer.start();
    yield* rtos.delay(1);
  }, LAZY);
  expect(fault).toMatch(/^use-after-delete: A queued "start" command used timer "blink"/);
});

test('a period of 0 is a fault, at creation or on a change', () => {
  expect(faultOf((rtos) => watched(rtos, { period: 0 }), URGENT)).toContain('a period of 0 ticks');
  expect(
    faultOf(function* (rtos) {
      yield* (yield* watched(rtos, { period: 1 }))[0].changePeriod(0);
    }, URGENT),
  ).toContain('a period of 0 ticks');
});

test(
  'pended functions run in the timer task, in order',
  inTask(function* (rtos) {
    const log = [];
    const note = (what) =>
      function* () {
        log.push(`${what} in ${rtos.currentTask.name}`);
      };
    yield* inInterrupt(rtos, () => pendFunctionCallFromISR(rtos, note('first')));
    yield* pendFunctionCall(rtos, note('second'));
    expect(log).toEqual([]);
    yield* rtos.delay(1);
    expect(log).toEqual(['first in Tmr Svc', 'second in Tmr Svc']);
  }, LAZY),
);

test('pending a function before there is a queue is a fault', () => {
  const system = board((rtos) => pendFunctionCall(rtos, function* () {}), URGENT);
  system.run();
  expect(system.fault.message).toContain("needs the timer task's queue");
});
