import { createQueue } from '@rtos/queue';
import { createStreamBuffer } from '@rtos/stream-buffer';
import { createTimer } from '@rtos/timers';
import { expect, test } from 'vitest';
import { board, faultOf, inTask, spawn } from '../../../tooling/test/kernel';

test('a heap with no room for the idle task says what is free, and what holds the rest', () => {
  const system = board(
    function* (rtos) {
      yield* rtos.heap.allocate(800);
    },
    { settings: { totalHeapSize: 1024 } },
  );
  system.run();
  expect(system.fault?.numbers?.freeBytes).toBe(system.rtos.heap.freeBytes);
  expect(system.fault?.message).toMatch(/The largest blocks are 808 for pvPortMalloc/);
});

test('a queue whose size does not fit a size_t is refused', () => {
  expect(faultOf((rtos) => createQueue(rtos, { length: 0x1_0000, itemSize: 0x1_0000 }))).toMatch(
    /more than size_t can count/,
  );
});

test('a command fails, and is no fault, when there was no room for the timer queue', () => {
  const results: boolean[] = [];
  const system = board(
    function* (rtos) {
      const timer = yield* createTimer(rtos, { period: 5 }, function* () {});
      results.push(timer.exists, yield* timer.start());
    },
    { autoStart: false, settings: { useTimers: true, timerQueueLength: 1000, totalHeapSize: 1024 } },
  );
  expect([system.run(), results]).toEqual(['finished', [true, false]]);
});

test.each([-1, 0.5, 1])('a buffer refuses notification index %d', (index) => {
  const fault = faultOf(function* (rtos) {
    yield* (yield* createStreamBuffer(rtos, { size: 8 })).setNotificationIndex(index);
  });
  expect(fault).toMatch(/^invalid-argument: The notification index/);
});

test(
  'a deleted task remembers whom it was deleted by',
  inTask(function* (rtos) {
    const other = yield* spawn(rtos, 'other', 0, function* () {});
    yield* other.delete();
    const self = yield* spawn(rtos, 'self', 2, () => rtos.currentTask.delete());
    expect([other, self].map(({ controlBlock }) => controlBlock.deletion?.action)).toEqual([
      'deleted task "other"',
      'deleted itself',
    ]);
  }),
);

test(
  'a spare static buffer is used again only for its own size',
  inTask(
    function* (rtos) {
      const create = (length: number) => createQueue(rtos, { length, itemSize: 8, storage: 'static' });
      const first = yield* create(1);
      yield* first.delete();
      expect((yield* create(2)).address).not.toBe(first.address);
      expect((yield* create(1)).address).toBe(first.address);
    },
    { settings: { supportStaticAllocation: true } },
  ),
);

test('the highest priority is one below configMAX_PRIORITIES', () => {
  expect(faultOf((rtos) => rtos.currentTask.setPriority(7))).toBe('no fault');
  expect(faultOf((rtos) => rtos.currentTask.setPriority(8))).toMatch(/priorities go from 0 to 7/);
});
