import { ARM_LAYOUT } from '@rtos/core';
import { Memory } from '@rtos/memory';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BlockSet } from './block-set';
import { BlockTable, NONE } from './block-table';
import { adjustedPartOf, countLeading, MergingHeap, partBeforeMarkerOf, resolveEnvironment } from './index';

class Heap extends MergingHeap {
  constructor(regions, environment = {}) {
    super(resolveEnvironment(environment), undefined);
    this.manage(regions);
  }
}

/** First fit with merging, in the plainest way: every block in one array. */
class PlainHeap {
  constructor({ address, size }) {
    this.blocks = [{ address, size: size - 8, used: false }];
  }

  allocate(bytes) {
    const size = 8 + Math.ceil(bytes / 8) * 8;
    const index = this.blocks.findIndex((block) => !block.used && block.size >= size);
    if (index < 0) return 0;
    const block = this.blocks[index];
    if (block.size - size > 16) {
      this.blocks.splice(index + 1, 0, {
        address: block.address + size,
        size: block.size - size,
        used: false,
      });
      block.size = size;
    }
    block.used = true;
    return block.address + 8;
  }

  free(address) {
    const index = this.blocks.findIndex((block) => block.address === address - 8);
    this.blocks[index].used = false;
    for (const lower of [index, index - 1]) {
      if (this.blocks[lower]?.used === false && this.blocks[lower + 1]?.used === false)
        this.blocks[lower].size += this.blocks.splice(lower + 1, 1)[0].size;
    }
  }
}

describe('first fit with merging', () => {
  const operations = fc.array(fc.oneof(fc.integer({ min: 1, max: 200 }), fc.record({ free: fc.nat() })), {
    maxLength: 300,
    size: 'max',
  });

  test.each([
    ['a short free list', 0, 4096],
    ['a list too long to walk', 400, 48_000],
  ])('places every block as a plain search would, in %s', (_, holes, size) => {
    const region = { address: 0x1000, size };
    const agrees = (steps) => {
      const [heap, plain] = [new Heap([region]), new PlainHeap(region)];
      const allocate = (bytes) => {
        const address = heap.allocate(bytes);
        if (address !== plain.allocate(bytes)) throw new Error(`${bytes} bytes went to ${address}`);
        return address;
      };
      const free = (address) => [heap, plain].forEach((each) => each.free(address));
      const all = Array.from({ length: 2 * holes }, (_, index) => allocate(1 + ((index * 37) % 90)));
      all.filter((_, index) => index % 2 === 0).forEach(free);
      const live = all.filter((_, index) => index % 2 === 1);
      for (const step of steps) {
        if (typeof step === 'number') live.push(...[allocate(step)].filter(Boolean));
        else if (live.length > 0) free(live.splice(step.free % live.length, 1)[0]);
      }
      expect(heap.blocks()).toEqual(plain.blocks);
    };
    fc.assert(fc.property(operations, agrees), { numRuns: 25 });
  });

  test('no block spans two regions, even where they touch', () => {
    const heap = new Heap([0x1000, 0x1100].map((address) => ({ address, size: 0x100 })));
    [heap.allocate(200), heap.allocate(200)].forEach((address) => heap.free(address));
    expect(heap.allocate(300)).toBe(0);
    expect(heap.freeBlocks().map(({ address }) => address)).toEqual([0x1000, 0x1100]);
  });
});

describe("in a chip's RAM", () => {
  function onChip() {
    const memory = new Memory([{ address: 0x2000_0000, size: 0x1000, kind: 'ram' }]);
    // As a processor has it: no access through this view is noticed.
    const ram = memory.addRam({ address: 0x2000_0000, size: 0x1000 });
    for (let offset = 0; offset < 0x1000; offset++) ram.setUint8(offset, 0xee);
    return { ram, heap: new Heap([{ address: 0x2000_0104, size: 0x400 }], { memory }) };
  }

  test('the headers are written as each call is made, and nothing else is', () => {
    const { ram, heap } = onChip();
    const words = (...offsets) => offsets.map((offset) => ram.getUint32(offset, true));
    expect(words(0x108)).toEqual([0xeeee_eeee]);
    expect(heap.allocate(8)).toBe(0x2000_0110);
    expect(words(0x108, 0x10c, 0x118, 0x11c, 0x4f8, 0x4fc)).toEqual([
      0, 0x8000_0010, 0x2000_04f8, 0x3e0, 0, 0,
    ]);
    expect(words(0x104, 0x110, 0x114, 0x120, 0x500)).toEqual(Array(5).fill(0xeeee_eeee));
  });

  test.each([
    [0x108, 'the allocation 0x20000110'],
    [0x11c, 'a free block'],
    [0x4fc, 'an end marker'],
  ])('a store at %i is found in the header of %s', (offset, owner) => {
    const { ram, heap } = onChip();
    const address = heap.allocate(8);
    ram.setUint8(offset, 1);
    expect(() => heap.free(address)).toThrow(`The header of ${owner}`);
  });
});

test('a block set finds the member below any index', () => {
  const index = fc.integer({ min: 1, max: 40_000 });
  fc.assert(
    fc.property(fc.array(index), fc.array(fc.nat()), index, (added, removed, from) => {
      const [set, plain] = [new BlockSet(40_000), new Set([NONE, ...added])];
      for (const block of plain) set.add(block);
      for (const block of removed.flatMap((choice) => added[choice % added.length] ?? [])) {
        set.delete(block);
        plain.delete(block);
      }
      expect(set.below(from)).toBe(Math.max(...[...plain].filter((block) => block < from)));
      expect(added.map((block) => set.has(block))).toEqual(added.map((block) => plain.has(block)));
    }),
  );
});

test('the table has an index for each aligned address in a region, and for no other', () => {
  const table = new BlockTable(
    [0x1000, 0x8000].map((address) => ({ address, size: 64 })),
    ARM_LAYOUT,
  );
  const inside = [0x1000, 0x1038, 0x8000, 0x8038];
  expect(inside.map((address) => table.addressOf(table.blockAt(address)))).toEqual(inside);
  expect([0xff8, 0x1004, 0x1040, 0x8040].map((address) => table.blockAt(address))).toEqual(
    Array(4).fill(NONE),
  );
});

test.each([
  [0x1000, { address: 0x1000, size: 92 }, { address: 0x1000, size: 88 }],
  [0x1001, { address: 0x1008, size: 92 }, { address: 0x1008, size: 80 }],
  [0x1004, { address: 0x1008, size: 92 }, { address: 0x1008, size: 88 }],
])('the usable part of 100 bytes at %i', (address, adjusted, beforeMarker) => {
  expect(adjustedPartOf({ address, size: 100 }, ARM_LAYOUT)).toEqual(adjusted);
  expect(partBeforeMarkerOf({ address, size: 100 }, ARM_LAYOUT)).toEqual(beforeMarker);
});

test('countLeading counts what passes', () => {
  expect([0, 1, 3, 4, 9].map((limit) => countLeading([1, 3, 3, 8], (item) => item < limit))).toEqual([
    0, 0, 1, 3, 4,
  ]);
});
