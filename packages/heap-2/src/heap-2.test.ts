import { Memory } from '@rtos/memory';
import { expect, it } from 'vitest';
import { heap2 } from './index';

it('gives up one unit of alignment, and knows its free size from the start', () => {
  expect(heap2({ size: 10_001 }).create().freeBytes).toBe(9993);
});

it('takes the best fit, and of equals the one freed last', () => {
  const heap = heap2().create();
  const [large, first, second] = [200, 40, 40].map((size) => heap.allocate(size));
  for (const address of [first, second, large]) heap.free(address);
  expect([40, 40, 40].map((size) => heap.allocate(size))).toEqual([second, first, large]);
});

it('never merges', () => {
  const heap = heap2({ size: 1000 }).create();
  for (const address of [heap.allocate(400), heap.allocate(400)]) heap.free(address);
  expect(heap.freeBlocks().map(({ size }) => size)).toEqual([176, 408, 408]);
  expect([heap.freeBytes, heap.allocate(500)]).toEqual([992, 0]);
});

it('links its headers in order of size', () => {
  const memory = new Memory();
  const heap = heap2({ size: 1000, address: 0x1000 }).create({ memory });
  const [large, small] = [heap.allocate(96), heap.allocate(16)];
  heap.free(large);
  heap.free(small);
  expect([memory.read(small - 8), memory.read(small - 4), memory.read(large - 8)]).toEqual([
    0x1000, 24, 0x1080,
  ]);
});
