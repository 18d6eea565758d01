import { describe, expect, it } from 'vitest';
import { heap3 } from './index';

const fault = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });

it('works with no allocator given, and has no figures', () => {
  const heap = heap3({ size: 1024 }).create();
  const address = heap.allocate(900);
  expect([heap.allocate(900), heap.freeBytes, heap.minimumEverFreeBytes]).toEqual([0, undefined, undefined]);
  heap.free(address);
  expect(heap.allocate(900)).toBe(address);
});

describe('a supplied allocator', () => {
  const answering = (answers, freed = []) =>
    heap3({
      address: 0x1000,
      size: 256,
      allocator: () => ({ allocate: () => answers.shift(), free: (address) => freed.push(address) }),
    }).create();

  it('is shown as blocks and gaps', () => {
    const heap = answering([0x1040, 0x1000]);
    heap.allocate(10);
    heap.allocate(64);
    expect(heap.blocks()).toEqual([
      { address: 0x1000, size: 64, used: true },
      { address: 0x1040, size: 10, used: true },
      { address: 0x104a, size: 182, used: false },
    ]);
  });

  it('is only asked to free live allocations', () => {
    const freed = [];
    const heap = answering([0x1040], freed);
    heap.allocate(10);
    expect(() => heap.free(0x1044)).toThrow(fault('invalid-free', '4 bytes into'));
    heap.free(0);
    heap.free(0x1040);
    expect(() => heap.free(0x1040)).toThrow(fault('double-free'));
    expect(freed).toEqual([0x1040]);
  });

  it.each([
    [0x1038, 'overlap the allocation at 0x00001040'],
    [0x1048, 'overlap the allocation at 0x00001040'],
    [0x1004, 'not a multiple of 8'],
    [0x10f8, 'do not lie in its region'],
    [undefined, 'no address'],
  ])('may not answer %s', (answer, text) => {
    const heap = answering([0x1040, answer]);
    heap.allocate(16);
    expect(() => heap.allocate(16)).toThrow(fault('heap-corrupted', text));
  });

  it('must be a factory', () => {
    expect(() => heap3({ allocator: {} })).toThrow('must be a function');
  });
});
