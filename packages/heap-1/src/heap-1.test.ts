import { expect, it, vi } from 'vitest';
import { heap1 } from './index';

it('hands out aligned bytes with no headers', () => {
  const heap = heap1({ size: 256, address: 0x1003 }).create();
  expect([heap.freeBytes, heap.allocate(1), heap.allocate(17), heap.freeBytes]).toEqual([
    248, 0x1008, 0x1010, 216,
  ]);
  expect(heap.blockOf(0x1010)).toEqual({ address: 0x1010, size: 24 });
});

it('never hands out its last byte, or nothing', () => {
  const onFailure = vi.fn();
  const heap = heap1({ size: 64, onFailure }).create();
  expect([heap.allocate(56), heap.allocate(0), heap.allocate(48)]).toEqual([0, 0, 0x20000000]);
  expect(onFailure.mock.calls).toEqual([[56], [0]]);
});

it('faults on a free of anything but NULL', () => {
  const heap = heap1().create();
  heap.free(0);
  expect(() => heap.free(heap.allocate(8))).toThrow(expect.objectContaining({ code: 'heap-1-free' }));
});

it('starts again after initialiseBlocks', () => {
  const heap = heap1({ size: 64 }).create();
  const first = heap.allocate(40);
  heap.initialiseBlocks();
  expect(heap.blocks()).toEqual([{ address: first, size: 56, used: false }]);
  expect(heap.allocate(40)).toBe(first);
});
