import { FOREVER } from '@rtos/core';
import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { expect, test } from 'vitest';
import { board, faultOf, inInterrupt, inTask, spawn } from '../../../../tooling/test/kernel';

test(
  'the totals in the statistics are read after any switch that the walk lets in',
  inTask(function* (rtos) {
    const task = yield* spawn(rtos, 'hungry', 2, function* () {
      yield* rtos.takeNotification(FOREVER);
      yield* rtos.heap.allocate(1000);
    });
    const before = yield* rtos.heap.statistics();
    yield* inInterrupt(rtos, () => task.notifyGiveFromISR());
    expect(yield* rtos.heap.statistics()).toEqual({
      ...before,
      freeBytes: before.freeBytes - 1008,
      minimumEverFreeBytes: before.freeBytes - 1008,
      allocationCount: before.allocationCount + 1,
    });
  }),
);

test(
  'calloc zeroes what was used before, and refuses a product that overflows',
  inTask(function* (rtos) {
    const dirty = yield* rtos.heap.allocate(16);
    yield* rtos.write(dirty + 12, 0xdead_beef);
    yield* rtos.heap.free(dirty);
    expect([yield* rtos.heap.calloc(4, 4), yield* rtos.read(dirty + 12)]).toEqual([dirty, 0]);
    expect(yield* rtos.heap.calloc(0x1_0000, 0x1_0000)).toBe(0);
  }),
);

test('initialiseBlocks makes heap_1 start again', () => {
  const addresses = [];
  const system = board(
    function* (rtos) {
      yield* rtos.heap.allocate(100);
      addresses.push(yield* rtos.heap.allocate(100));
      yield* rtos.heap.initialiseBlocks();
      addresses.push(yield* rtos.heap.allocate(100));
    },
    { heap: heap1(), autoStart: false },
  );
  system.run();
  expect(addresses).toEqual([0x2000_0068, 0x2000_0000]);
  expect(system.inspect().heap.allocations).toHaveLength(1);
});

test.each(['statistics', 'resetMinimumEverFreeBytes'])('%s is a fault on a scheme without it', (method) => {
  expect(faultOf((rtos) => rtos.heap[method](), { heap: heap2() })).toMatch(
    /heap_2 has no \w+, so on a device this does not link/,
  );
});
