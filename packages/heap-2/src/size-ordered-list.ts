import { type Block, type BlockTable, countLeading, type FreeList, NONE } from '@rtos/heap-blocks';

/** The free blocks of one size. The last is first in the list, so the block freed last is used first. */
interface SizeGroup {
  readonly size: number;
  readonly blocks: Block[];
}

/**
 * heap_2's free list: in order of size, so the first block that fits is the best fit. Nothing merges, so it can grow
 * very long. Blocks are therefore grouped by size, and the groups are searched by halves.
 */
export class SizeOrderedList implements FreeList {
  /** `xEnd` is a variable outside the heap. */
  readonly hasEndMarker = false;
  readonly end: Block;

  private readonly groups: SizeGroup[] = [];

  constructor(
    private readonly table: BlockTable,
    initialBlocks: readonly Block[],
  ) {
    this.end = table.beyond;
    for (const block of initialBlocks) this.add(block);
  }

  take(size: number): Block {
    const index = this.countSmallerGroups(size);
    const group = this.groups[index]?.blocks;
    const block = group?.pop();
    if (block === undefined) return NONE;
    if (group?.length === 0) this.groups.splice(index, 1);
    const remainder = this.table.split(block, size);
    if (remainder !== NONE) this.add(remainder);
    return block;
  }

  add(block: Block): void {
    const size = this.table.sizeOf(block);
    const index = this.countSmallerGroups(size);
    const group = this.groups[index];
    if (group?.size === size) group.blocks.push(block);
    else this.groups.splice(index, 0, { size, blocks: [block] });
  }

  entries(): Block[] {
    return this.groups.flatMap(({ blocks }) => blocks.toReversed());
  }

  private countSmallerGroups(size: number): number {
    return countLeading(this.groups, (group) => group.size < size);
  }
}
