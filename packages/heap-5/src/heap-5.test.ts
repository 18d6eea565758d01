import { Memory } from '@rtos/memory';
import { expect, it } from 'vitest';
import { heap5 } from './index';

const fault = (text) =>
  expect.objectContaining({ code: 'heap-regions', message: expect.stringContaining(text) });
const LOW = { address: 0x1000, size: 256 };
const HIGH = { address: 0x8003, size: 1024 };

it('has one region of the total size unless told otherwise', () => {
  const heap = heap5().create({ totalSize: 4096 });
  expect([heap.regions, heap.freeBytes]).toEqual([[{ address: 0x20000000, size: 4096 }], 4088]);
});

it('goes on to the next region, and never spans two that touch', () => {
  expect(
    heap5({ regions: [LOW, HIGH] })
      .create()
      .allocate(500),
  ).toBe(0x8010);
  expect(
    heap5({ regions: [LOW, { address: 0x1100, size: 256 }] })
      .create()
      .allocate(300),
  ).toBe(0);
});

it('counts the empty block between regions until a freed block absorbs it', () => {
  const heap = heap5({ regions: [LOW, HIGH] }).create();
  const address = heap.allocate(8);
  expect(heap.statistics()).toMatchObject({ freeBlockCount: 3, smallestFreeBlockBytes: 232 });
  const rest = heap.allocate(224);
  heap.free(rest);
  heap.free(address);
  expect(heap.statistics()).toMatchObject({ freeBlockCount: 2, smallestFreeBlockBytes: 248 });
});

it('can be given its regions later, once, up to a terminator', () => {
  const heap = heap5({ regions: [] }).create();
  expect(() => heap.allocate(8)).toThrow(fault('before heap_5 had any regions'));
  heap.defineRegions([LOW, { address: 0, size: 0 }, HIGH]);
  expect([heap.regions, heap.allocate(8)]).toEqual([[LOW], 0x1008]);
  expect(() => heap.defineRegions([HIGH])).toThrow(fault('a second time'));
});

it.each([
  [[HIGH, LOW], 'region 2 (256 bytes at 0x00001000) lies below'],
  [[LOW, { address: 0x10f0, size: 256 }], 'overlaps region 1'],
  [[{ address: 0x1001, size: 16 }], 'has no room'],
  [[{ address: 0x1000, size: 0 }], 'no region with any bytes'],
])('faults on the regions %j', (regions, text) => {
  expect(() => heap5({ regions }).create()).toThrow(fault(text));
});

it.each([[LOW], [[null]], [[{ address: 0x1000 }]]])('refuses %j as regions', (regions) => {
  expect(() => heap5({ regions }).create()).toThrow(expect.objectContaining({ name: 'InputError' }));
});

it.each([
  [0x100, 'lies in flash'],
  [0x2000_0f00, 'lies only partly in RAM'],
])('on a chip, refuses a region at %i', (address, text) => {
  const memory = new Memory([
    { address: 0, size: 0x1000, kind: 'flash' },
    { address: 0x2000_0000, size: 0x1000, kind: 'ram' },
  ]);
  expect(() => heap5({ regions: [{ address, size: 0x200 }] }).create({ memory })).toThrow(text);
});
