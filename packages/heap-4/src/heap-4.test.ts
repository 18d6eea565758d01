import { ARM_LAYOUT } from '@rtos/core';
import { Memory } from '@rtos/memory';
import { describe, expect, it, vi } from 'vitest';
import { heap4 } from './index';

const fault = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });

function smallHeap(environment = {}) {
  const memory = new Memory();
  return { memory, heap: heap4({ size: 1024, address: 0x1000 }).create({ memory, ...environment }) };
}

it('reads as empty until the first allocation, however it is inspected', () => {
  const { heap, memory } = smallHeap();
  expect(heap.blocks()).toEqual([{ address: 0x1000, size: 1016, used: false }]);
  expect(heap.freeBlocks()).toEqual([{ address: 0x1000, size: 1016 }]);
  expect(Object.values(heap.statistics())).toEqual([0, 0, 0xffffffff, 0, 0, 0, 0]);
  expect(memory.read(0x1004)).toBe(0);
  heap.allocate(0);
  expect(Object.values(heap.statistics())).toEqual([1016, 1016, 1016, 1, 1016, 0, 0]);
  expect(memory.read(0x1004)).toBe(1016);
});

it.each([
  [992, 1016],
  [984, 992],
])('splits only where more than two headers would remain: %i takes %i', (size, taken) => {
  const { heap } = smallHeap();
  expect(heap.blockOf(heap.allocate(size)).size).toBe(taken);
});

it('keeps and resets the fewest free bytes', () => {
  const { heap } = smallHeap();
  heap.free(heap.allocate(500));
  expect(heap.minimumEverFreeBytes).toBe(504);
  heap.resetMinimumEverFreeBytes();
  expect(heap.minimumEverFreeBytes).toBe(1016);
});

it('refuses a block whose size would reach the allocated bit', () => {
  const heap = heap4({ size: 60_000, address: 0x100 }).create({
    layout: { ...ARM_LAYOUT, pointerSize: 2, alignment: 1 },
  });
  expect([heap.allocate(0x7ffc), heap.allocate(0x7ffb)]).toEqual([0, 0x104]);
});

it('zeroes in calloc, and calls no hook for a product that overflows', () => {
  const [memory, onFailure] = [new Memory(), vi.fn()];
  const heap = heap4({ onFailure }).create({ memory });
  const address = heap.allocate(12);
  memory.bytes(address, 12).fill(0xff);
  heap.free(address);
  expect([heap.calloc(3, 4), ...memory.bytes(address, 12)]).toEqual([address, ...Array(12).fill(0)]);
  expect([heap.calloc(0x10000, 0x10001), heap.calloc(1000, 1000)]).toEqual([0, 0]);
  expect(onFailure.mock.calls).toEqual([[1_000_000]]);
});

it.each([
  [true, 0],
  [false, 42],
])('with clearOnFree %s leaves %i behind', (clearOnFree, left) => {
  const { heap, memory } = smallHeap({ clearOnFree });
  const address = heap.allocate(8);
  memory.write(address + 4, 42);
  heap.free(address);
  expect(memory.read(address + 4)).toBe(left);
});

it.each([
  [2, 1, '0000' + '0c80', 'fc13' + 'f003'],
  [4, 8, '00000000' + '10000080', 'f8130000' + 'e8030000'],
  [8, 16, '0000000000000000' + '2000000000000080', 'f013000000000000' + 'd003000000000000'],
])('lays out headers with %i-byte pointers', (pointerSize, alignment, used, free) => {
  const { heap, memory } = smallHeap({ layout: { ...ARM_LAYOUT, pointerSize, alignment } });
  heap.allocate(8);
  const headers = heap
    .blocks()
    .map(({ address }) => Buffer.from(memory.bytes(address, 2 * pointerSize)).toString('hex'));
  expect(headers).toEqual([used, free]);
});

it('leaves the same bytes in memory whenever it was first looked at', () => {
  const [watched, unwatched] = [true, false].map((look) => {
    const { heap, memory } = smallHeap();
    if (look) memory.read(0x1000);
    const addresses = [10, 20, 30, 40].map((size) => heap.allocate(size));
    for (const address of addresses.slice(0, 3)) heap.free(address);
    return memory.bytes(0x1000, 1024);
  });
  expect(watched).toEqual(unwatched);
});

describe('mistakes', () => {
  it('names a double free after the block has merged both ways, or been built over', () => {
    const { heap } = smallHeap();
    const [a, b, c] = [40, 40, 40].map((size) => heap.allocate(size));
    for (const address of [a, c, b]) heap.free(address);
    expect(() => heap.free(b)).toThrow(fault('double-free', '0x00001038, which has already been freed'));
    heap.allocate(200);
    expect(() => heap.free(b)).toThrow(fault('double-free', 'now belong to the allocation at 0x00001008'));
  });

  it.each([
    [0x1010, '8 bytes into the allocation at 0x00001008'],
    [0x1009, '1 byte into'],
    [0x1000, '8 bytes before'],
    [0x1200, 'in the heap but was never returned'],
    [0x9000, 'outside the heap'],
    [undefined, 'given undefined'],
  ])('explains a free of %s', (address, text) => {
    const { heap } = smallHeap();
    heap.allocate(40);
    expect(() => heap.free(address)).toThrow(fault('invalid-free', text));
  });

  it('points at the allocation that overran', () => {
    const { heap, memory } = smallHeap();
    const [a, b] = [heap.allocate(16), heap.allocate(16)];
    memory.bytes(a, 17).fill(0x41);
    expect(() => heap.free(b)).toThrow(
      fault('heap-corrupted', 'just after the allocation at 0x00001008, which has room for 16 bytes'),
    );
  });

  it.each([-1, 1.5, NaN, '8'])('refuses a request for %s bytes', (size) => {
    expect(() => heap4().create().allocate(size)).toThrow(fault('invalid-argument'));
  });

  it.each([
    [{ sise: 1 }, 'Did you mean "size"?'],
    [{ size: -1 }, 'not -1'],
    [{ size: NaN }, 'not NaN'],
    [{ size: '8192' }, 'not "8192"'],
    [{ address: 0 }, 'above 0'],
    [{ address: 0xffffff00 }, 'past the end'],
    [{ onFailure: 1 }, 'must be a function'],
    [8192, 'an object of options'],
  ])('refuses the options %j', (options, text) => {
    expect(() => heap4(options).create()).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringContaining(text) }),
    );
  });
});
