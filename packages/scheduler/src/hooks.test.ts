import { createQueue } from '@rtos/queue';
import { createTimer } from '@rtos/timers';
import { expect, test } from 'vitest';
import { board, faultOf, inTask } from '../../../tooling/test/kernel';

const IDLE = { settings: { useIdleHook: true } };

test(
  'the idle hook runs in the idle task, only when nothing else can',
  inTask(function* (rtos) {
    const seen = [];
    rtos.setHook('idle', function* () {
      seen.push(`${rtos.now} ${rtos.currentTask.name}`);
    });
    yield* rtos.work(1500);
    yield* rtos.delay(2);
    expect(seen).toEqual(['1500 IDLE', '2000 IDLE']);
  }, IDLE),
);

test(
  'an idle hook that takes time runs again and again',
  inTask(function* (rtos) {
    let passes = 0;
    rtos.setHook('idle', function* () {
      yield* rtos.work(30);
      passes++;
    });
    yield* rtos.delay(1);
    expect(passes).toBe(33);
  }, IDLE),
);

test('an idle hook that waits is a fault', () => {
  const fault = faultOf(function* (rtos) {
    rtos.setHook('idle', () => rtos.delay(1));
    yield* rtos.delay(1);
  }, IDLE);
  expect(fault).toMatch(/^idle-blocks/);
});

test(
  'the tick hook runs once for each interrupt, and not again when pended ticks are counted',
  inTask(
    function* (rtos) {
      const seen = [];
      rtos.setHook('tick', function* () {
        seen.push([rtos.now, rtos.tickCount, rtos.inInterrupt]);
      });
      yield* rtos.work(1000);
      yield* rtos.suspendAll();
      yield* rtos.work(2000);
      yield* rtos.resumeAll();
      yield* rtos.catchUpTicks(10);
      expect([seen, rtos.tickCount]).toEqual([
        [
          [1000, 1, true],
          [2000, 1, true],
          [3000, 1, true],
        ],
        13,
      ]);
    },
    { settings: { useTickHook: true } },
  ),
);

test(
  "the malloc-failed hook runs for the design's allocations and the kernel's, with the scheduler resumed",
  inTask(
    function* (rtos) {
      const seen = [];
      rtos.setHook('mallocFailed', function* () {
        seen.push(rtos.schedulerState);
      });
      yield* rtos.heap.allocate(8);
      yield* rtos.heap.allocate(1e6);
      yield* createQueue(rtos, { length: 1000, itemSize: 1000 });
      expect(seen).toEqual(['running', 'running']);
    },
    { settings: { useMallocFailedHook: true } },
  ),
);

test('the daemon start-up hook runs once, in the timer task, before any timer', () => {
  const seen = [];
  board(
    function* (rtos) {
      const note = (what) =>
        function* () {
          seen.push(`${what} in ${rtos.currentTask.name}`);
          yield* rtos.work(3000);
        };
      rtos.setHook('daemonStartup', note('hook'));
      yield* (yield* createTimer(rtos, { period: 1 }, note('timer'))).start();
    },
    { settings: { useTimers: true, useDaemonStartupHook: true } },
  ).run();
  expect(seen).toEqual(['hook in Tmr Svc', 'timer in Tmr Svc']);
});

test('a hook that does not exist is a fault', () => {
  expect(
    faultOf(function* (rtos) {
      rtos.setHook('sleep', function* () {});
    }),
  ).toContain('There is no hook "sleep"');
});
