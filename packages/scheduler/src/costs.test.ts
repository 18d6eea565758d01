import { createBinarySemaphore } from '@rtos/queue';
import { expect, test } from 'vitest';
import { board, inInterrupt, inTask, spawn } from '../../../tooling/test/kernel';

test(
  'with no costs, only work and waiting take time',
  inTask(function* (rtos) {
    yield* spawn(rtos, 'other', 2, function* () {});
    yield* inInterrupt(rtos, function* () {});
    yield* rtos.work(2500);
    expect(rtos.now).toBe(2500);
  }),
);

test(
  'entry and exit are paid around a handler, and by the tick, but not by a switch',
  inTask(
    function* (rtos) {
      const startedAt = yield* inInterrupt(rtos, function* () {
        return rtos.now;
      });
      yield* spawn(rtos, 'other', 2, function* () {});
      expect([startedAt, rtos.now]).toEqual([12, 22]);
      yield* rtos.work(3000);
      expect(rtos.now).toBe(22 + 3000 + 3 * 22);
    },
    { costs: { interruptEntry: 12, interruptExit: 10 } },
  ),
);

test(
  "the tick's cost is paid under the kernel's mask",
  inTask(
    function* (rtos) {
      const starts = {};
      for (const priority of [0x40, 0x50]) {
        rtos.attachInterrupt({ name: `at ${priority}`, irq: priority, priority, at: [1010] }, function* () {
          starts[priority] = rtos.now;
        });
      }
      yield* rtos.work(2000);
      expect([rtos.now, starts]).toEqual([2080, { 0x40: 1010, 0x50: 1040 }]);
    },
    { costs: { tick: 40 } },
  ),
);

test(
  'each kernel call pays at its start, and work and registers do not',
  inTask(
    function* (rtos) {
      const start = rtos.now;
      yield* rtos.work(100);
      yield* rtos.interrupts.disable(3);
      expect(rtos.now - start).toBe(100);
      const semaphore = yield* createBinarySemaphore(rtos);
      yield* inInterrupt(rtos, () => semaphore.giveFromISR());
      expect(rtos.now - start).toBe(114);
    },
    { costs: { kernelCall: 7 } },
  ),
);

test(
  'a switch costs only when it is to another task',
  inTask(
    function* (rtos) {
      yield* rtos.yield();
      expect(rtos.now).toBe(0);
      yield* spawn(rtos, 'other', 2, function* () {});
      expect(rtos.now).toBe(120);
    },
    { costs: { contextSwitch: 60 } },
  ),
);

test(
  'a queue call costs only when it is about to wait',
  inTask(
    function* (rtos) {
      const semaphore = yield* createBinarySemaphore(rtos);
      yield* semaphore.take(0);
      expect(rtos.now).toBe(0);
      rtos.attachInterrupt({ name: 'early', irq: 1, priority: 0xa0, at: [10] }, () =>
        semaphore.giveFromISR(),
      );
      expect([yield* semaphore.take(5), rtos.now]).toEqual([true, 90]);
    },
    { costs: { queueBlock: 90 } },
  ),
);

test('a cost that makes no sense is refused', () => {
  expect(() => board(function* () {}, { costs: { tick: -1 } })).toThrow('The cost tick is -1');
  expect(() => board(function* () {}, { costs: { ticks: 1 } })).toThrow('Did you mean "tick"?');
});
