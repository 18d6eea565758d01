// What every scheme must hold to, over several layouts. It lives here because this package can import all five.

import { ARM_LAYOUT } from '@rtos/core';
import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { heap3 } from '@rtos/heap-3';
import { heap4 } from '@rtos/heap-4';
import { heap5 } from '@rtos/heap-5';
import { Memory } from '@rtos/memory';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

const twoRegions = ({ address, size }) =>
  heap5({
    regions: [
      { address, size: 200 },
      { address: address + 301, size: size + 200 },
    ],
  });
const SCHEMES = { heap1, heap2, heap3, heap4, heap5: twoRegions };

const layouts = fc
  .constantFrom([2, 1], [2, 2], [2, 8], [4, 1], [4, 4], [4, 8], [4, 32], [8, 8], [8, 16])
  .map(([pointerSize, alignment]) => ({ ...ARM_LAYOUT, pointerSize, alignment }));
const arrays = fc.record({
  address: fc.integer({ min: 0x100, max: 0x140 }),
  size: fc.integer({ min: 0, max: 20_000 }),
});
/** A size to allocate, or the negated number of a live allocation to free. */
const steps = fc.array(fc.integer({ min: -700, max: 900 }), { maxLength: 120, size: 'max' });
const sum = (blocks) => blocks.reduce((total, { size }) => total + size, 0);

function play(heap, script, { frees = true, onAllocate = () => {}, onFree = () => {} } = {}) {
  const live = [];
  for (const step of script) {
    if (step >= 0) {
      const address = heap.allocate(step);
      onAllocate(address, step);
      if (address !== 0) live.push({ address, size: step });
    } else if (frees && live.length > 0) {
      const [{ address }] = live.splice(-step % live.length, 1);
      heap.free(address);
      onFree(address);
    }
  }
  return live;
}

describe.each(Object.entries(SCHEMES))('%s', (name, scheme) => {
  const frees = name !== 'heap1';

  it('gives aligned room that overlaps nothing, and conserves its bytes', () => {
    fc.assert(
      fc.property(layouts, arrays, steps, (layout, array, script) => {
        const memory = new Memory();
        const heap = scheme(array).create({ layout, memory });
        const capacity = sum(heap.freeBlocks());
        heap.allocate(0);
        // Each allocation is filled with its own byte, so any overlap, with a header too, shows.
        const onAllocate = (address, size) => address && memory.bytes(address, size).fill(address % 251);
        const live = play(heap, script, { frees, onAllocate });

        for (const { address, size } of live) {
          expect(address % layout.alignment).toBe(0);
          expect(memory.bytes(address, size).every((byte) => byte === address % 251)).toBe(true);
        }
        const blocks = heap.blocks();
        const used = live.map(({ address }) => ({ ...heap.blockOf(address), used: true }));
        expect(blocks.filter((block) => block.used)).toEqual(used.sort((a, b) => a.address - b.address));
        expect([sum(blocks), sum(used) + sum(heap.freeBlocks())]).toEqual([capacity, capacity]);
        expect([undefined, capacity - sum(used)]).toContain(heap.freeBytes);
      }),
    );
  });

  if (!frees) return;

  it('faults on a write over any byte of any header, by the time that all is freed', () => {
    fc.assert(
      fc.property(layouts, steps, fc.nat(), fc.nat(), (layout, script, whichBlock, whichByte) => {
        const memory = new Memory();
        const heap = scheme({ address: 0x100, size: 8000 }).create({ layout, memory });
        const live = [{ address: heap.allocate(1) }, ...play(heap, script)];
        const blocks = heap.blocks();
        const victim = blocks[whichBlock % blocks.length].address + (whichByte % (2 * layout.pointerSize));
        memory.write(victim, ~memory.read(victim, 1), 1);
        expect(heap.blocks()).toEqual(blocks);
        expect(() => live.forEach(({ address }) => heap.free(address))).toThrow(
          expect.objectContaining({ code: 'heap-corrupted' }),
        );
      }),
    );
  });
});

/** The rules of heap_2 and heap_4 on a plain array, with none of the indexes that make the real ones quick. */
function plainHeap(firstBlock, { pointerSize, alignment }, merges) {
  const header = Math.ceil((2 * pointerSize) / alignment) * alignment;
  const free = firstBlock.map((block) => ({ ...block }));
  const sizes = new Map();
  const add = (block) => {
    const before = free.filter((other) => (merges ? other.address < block.address : other.size < block.size));
    free.splice(before.length, 0, block);
    for (let index = free.length - 1; merges && index > 0; index--) {
      const lower = free[index - 1];
      if (lower.address + lower.size === free[index].address) lower.size += free.splice(index, 1)[0].size;
    }
  };
  return {
    free,
    allocate(size) {
      const needed = Math.ceil((size + header) / alignment) * alignment;
      const index = free.findIndex((block) => block.size >= needed);
      if (size === 0 || index < 0) return 0;
      const [block] = free.splice(index, 1);
      const splits = block.size - needed > 2 * header;
      if (splits) add({ address: block.address + needed, size: block.size - needed });
      sizes.set(block.address, splits ? needed : block.size);
      return block.address + header;
    },
    release: (address) => add({ address: address - header, size: sizes.get(address - header) }),
  };
}

it.each(['heap2', 'heap4', 'heap5'])('%s chooses the blocks that its rules say', (name) => {
  fc.assert(
    fc.property(layouts, arrays, steps, (layout, array, script) => {
      const heap = SCHEMES[name](array).create({ layout });
      const plain = plainHeap(heap.freeBlocks(), layout, name !== 'heap2');
      play(heap, script, {
        onAllocate: (address, size) => expect(address).toBe(plain.allocate(size)),
        onFree: plain.release,
      });
      expect(heap.freeBlocks()).toEqual(plain.free);
    }),
  );
});

it.each(['heap4', 'heap5'])('%s still finds the first fit in a free list of hundreds of blocks', (name) => {
  fc.assert(
    fc.property(layouts, fc.integer({ min: 0, max: 9000 }), steps, (layout, room, script) => {
      const heap = SCHEMES[name]({ address: 0x100, size: 22_000 + room }).create({ layout });
      const plain = plainHeap(heap.freeBlocks(), layout, true);
      const small = Array.from({ length: 300 }, () => (plain.allocate(1), heap.allocate(1)));
      for (const address of small.filter((_, index) => index % 2 === 0)) {
        heap.free(address);
        plain.release(address);
      }
      play(heap, script, {
        onAllocate: (address, size) => expect(address).toBe(plain.allocate(size)),
        onFree: plain.release,
      });
      expect(heap.freeBlocks()).toEqual(plain.free);
    }),
  );
});
