import type { Heap, HeapStatistics, Region } from '@rtos/core';
import { ensure, ensureSame, type Guarantees } from '../guarantee';
import { endOf, type HeapRig, holds, shown } from './rig';

const sumOf = (blocks: Region[]): number => blocks.reduce((bytes, { size }) => bytes + size, 0);

function ensureSameBlocks(what: string, actual: Region[], expected: Region[]): void {
  const [got, wanted] = [actual.map(shown), expected.map(shown)];
  const odd = got.find((each) => !wanted.includes(each)) ?? wanted.find((each) => !got.includes(each));
  ensure(
    odd === undefined && got.length === wanted.length,
    `${what} disagree about ${odd ?? 'how many there are'}.`,
  );
}

function figuresOf(heap: Heap): unknown[] {
  return [heap.freeBytes, heap.minimumEverFreeBytes, heap.statistics?.(), heap.freeBlocks(), heap.blocks()];
}

/** What a heap says of itself. */
export const FIGURES: Guarantees<HeapRig> = {
  'blockOf gives the block around an allocation, of at least blockSizeFor its size'(rig) {
    rig.workOut((made) => {
      if (!made) return;
      const [block, needed] = [rig.heap.blockOf(made.address), rig.heap.blockSizeFor(made.size)];
      ensure(holds(block, made), `It gave ${shown(block)} for ${shown(made)}.`);
      ensure(
        made.size <= needed && needed <= block.size,
        `blockSizeFor(${made.size}) is ${needed}, and the block has ${block.size} bytes.`,
      );
    });
  },

  'blocks gives every block, in address order'(rig) {
    const { heap, live } = rig;
    rig.workOut(() => {
      const blocks = heap.blocks();
      blocks.forEach((block, index) => {
        const next = blocks[index + 1];
        if (next && endOf(block) > next.address)
          ensure(false, `It lists ${shown(block)} before ${shown(next)}.`);
        if (!heap.regions.some((region) => holds(region, block)))
          ensure(false, `No region holds ${shown(block)}.`);
      });
      const [used, free] = [blocks.filter((block) => block.used), blocks.filter((block) => !block.used)];
      ensureSameBlocks(
        'blocks and blockOf',
        used,
        live.map(({ address }) => heap.blockOf(address)),
      );
      ensureSameBlocks('blocks and freeBlocks', free, heap.freeBlocks());
    });
  },

  'freeBlocks is in the order that it is searched'(rig) {
    let before = rig.heap.freeBlocks();
    rig.workOut((made) => {
      if (made) {
        const chosen = before.find((block) => holds(block, made));
        ensure(chosen, `No free block held ${shown(made)} before it was allocated.`);
        const first = before.find(({ size }) => size >= chosen.size) as Region;
        ensure(first === chosen, `It took from ${shown(chosen)}, though it lists ${shown(first)} first.`);
      }
      before = rig.heap.freeBlocks();
    });
  },

  'freeBytes, if it has the figure, is the sum of the free blocks'(rig) {
    const { heap } = rig;
    if (heap.freeBytes !== undefined)
      rig.workOut(() => ensureSame('freeBytes', heap.freeBytes, sumOf(heap.freeBlocks())));
  },

  'minimumEverFreeBytes, if it has the figure, is the least that was free since it was reset'(rig) {
    const { heap } = rig;
    if (heap.minimumEverFreeBytes === undefined) return;
    let least = Infinity;
    rig.workOut(() => {
      least = Math.min(least, sumOf(heap.freeBlocks()));
      ensureSame('minimumEverFreeBytes', heap.minimumEverFreeBytes, least);
    });
    if (!heap.resetMinimumEverFreeBytes) return;
    heap.resetMinimumEverFreeBytes();
    ensureSame('minimumEverFreeBytes after its reset', heap.minimumEverFreeBytes, sumOf(heap.freeBlocks()));
  },

  'statistics, if it has them, agree with the blocks and the calls'(rig) {
    const { heap } = rig;
    rig.workOut(() => {
      const actual = heap.statistics?.();
      if (actual === undefined) return;
      const sizes = heap.freeBlocks().map(({ size }) => size);
      const expected: Partial<HeapStatistics> = {
        freeBytes: sumOf(heap.freeBlocks()),
        // heap_5 also counts the empty block that links each region to the next.
        freeBlockCount: heap.regions.length === 1 ? sizes.length : undefined,
        largestFreeBlockBytes: Math.max(0, ...sizes),
        smallestFreeBlockBytes: sizes.length > 0 ? Math.min(...sizes) : undefined,
        minimumEverFreeBytes: heap.minimumEverFreeBytes,
        allocationCount: rig.live.length + rig.freeCount,
        freeCount: rig.freeCount,
      };
      for (const [key, value] of Object.entries(expected))
        if (value !== undefined) ensureSame(key, actual[key as keyof HeapStatistics], value);
    });
  },

  'initialiseBlocks, if it has it, forgets every allocation or none'(rig) {
    const { heap } = rig;
    const [first] = [rig.allocateSmall(), rig.allocateSmall()];
    heap.initialiseBlocks?.();
    const kept = heap.blocks().filter(({ used }) => used).length;
    ensure(kept === 0 || kept === 2, `It kept ${kept} of 2.`);
    const reused = rig.allocateSmall().address === first.address;
    ensure(
      reused === (kept === 0),
      `It lists ${kept} blocks as used, and the first is ${reused ? '' : 'not '}given out again.`,
    );
  },

  'looking at it changes nothing'(unwatched) {
    const watched = unwatched.fresh();
    const lookTwice = (): void => {
      const figures = JSON.stringify(figuresOf(watched.heap));
      for (const { address, size } of watched.live.slice(-1)) {
        watched.heap.blockOf(address);
        watched.heap.blockSizeFor(size);
      }
      ensure(
        JSON.stringify(figuresOf(watched.heap)) === figures,
        'Its figures or blocks changed between two looks.',
      );
    };
    lookTwice();
    watched.workOut(lookTwice);
    unwatched.workOut(() => {});
    ensure(
      String(watched.results) === String(unwatched.results),
      'A heap that was looked at gave other addresses.',
    );
  },
};
