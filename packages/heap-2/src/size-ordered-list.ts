import { type Block, type BlockTable, countLeading, type FreeList, NONE } from '@rtos/heap-blocks';

/** The free blocks of one size. The last is first in the list, so the block freed last is used first. */
interface Pile {
  readonly size: number;
  readonly blocks: Block[];
}

/**
 * heap_2's free list: in order of size, so the first block that fits is the best fit. Nothing merges, so it can grow
 * very long. Blocks are therefore piled by size, and the piles are searched by halves.
 */
export class SizeOrderedList implements FreeList {
  /** `xEnd` is a variable outside the heap. */
  readonly hasEndMarker = false;
  readonly end: Block;

  private readonly piles: Pile[] = [];

  constructor(
    private readonly table: BlockTable,
    wholeRegions: readonly Block[],
  ) {
    this.end = table.beyond;
    for (const block of wholeRegions) this.add(block);
  }

  take(size: number): Block {
    const index = this.countPilesBelow(size);
    const pile = this.piles[index]?.blocks;
    const block = pile?.pop();
    if (block === undefined) return NONE;
    if (pile?.length === 0) this.piles.splice(index, 1);
    const remainder = this.table.split(block, size);
    if (remainder !== NONE) this.add(remainder);
    return block;
  }

  add(block: Block): void {
    const size = this.table.sizeOf(block);
    const index = this.countPilesBelow(size);
    const pile = this.piles[index];
    if (pile?.size === size) pile.blocks.push(block);
    else this.piles.splice(index, 0, { size, blocks: [block] });
  }

  entries(): Block[] {
    return this.piles.flatMap(({ blocks }) => blocks.toReversed());
  }

  private countPilesBelow(size: number): number {
    return countLeading(this.piles, (pile) => pile.size < size);
  }
}
