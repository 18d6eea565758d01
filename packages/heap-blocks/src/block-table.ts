import type { Address, Layout, Region } from '@rtos/core';
import { contains } from './faults';
import { headerSizeOf } from './geometry';

/** A block, as an index into the table, which has one for each aligned address. A higher index has a higher address. */
export type Block = number;

/** No block. As a link it is NULL, and it stands for `xStart`, which heads the free list from outside the heap. */
export const NONE: Block = 0;

const USED = 1;
const FREED = 2;

/** A region from its first aligned byte, and the index of that byte. */
interface IndexedRegion extends Region {
  readonly first: Block;
}

/** What the block headers say, kept where no design can overwrite it. */
export class BlockTable {
  /** In bytes, header included, by block. */
  readonly sizes: Int32Array;
  /** An index above every region. */
  readonly beyond: Block;

  private readonly states: Uint8Array;
  private readonly regions: IndexedRegion[] = [];
  private readonly alignmentShift: number;
  /** `heapMINIMUM_BLOCK_SIZE`. */
  private readonly minimumBlockSize: number;

  /** `parts` are aligned, and in address order. */
  constructor(parts: readonly Region[], layout: Layout) {
    this.alignmentShift = 31 - Math.clz32(layout.alignment);
    this.minimumBlockSize = 2 * headerSizeOf(layout);
    let first = NONE + 1;
    for (const { address, size } of parts) {
      this.regions.push({ address, size, first });
      // Two more entries: one for an end marker, and one so that no block touches the next region.
      first += (size >> this.alignmentShift) + 2;
    }
    this.beyond = first;
    this.sizes = new Int32Array(first + 1);
    this.states = new Uint8Array(first + 1);
  }

  sizeOf(block: Block): number {
    return this.sizes[block] ?? 0;
  }

  /** The index just past a block. */
  after(block: Block): Block {
    return block + (this.sizeOf(block) >> this.alignmentShift);
  }

  /** Cuts a block down to `size` and gives the remainder, or gives `NONE` if too little would remain. */
  split(block: Block, size: number): Block {
    const spare = this.sizeOf(block) - size;
    if (spare <= this.minimumBlockSize) return NONE;
    const remainder = block + (size >> this.alignmentShift);
    this.sizes[block] = size;
    this.sizes[remainder] = spare;
    return remainder;
  }

  isUsed(block: Block): boolean {
    return this.states[block] === USED;
  }

  /** Whether the last block to be allocated here was freed, even if it has since been merged away. */
  wasFreed(block: Block): boolean {
    return this.states[block] === FREED;
  }

  markUsed(block: Block): void {
    this.states[block] = USED;
  }

  markFreed(block: Block): void {
    this.states[block] = FREED;
  }

  addressOf(block: Block): Address {
    for (let index = this.regions.length - 1; index >= 0; index--) {
      const region = this.regions[index];
      if (region !== undefined && block >= region.first)
        return region.address + ((block - region.first) << this.alignmentShift);
    }
    return 0;
  }

  /** An address that is unaligned or outside the heap gives `NONE`. */
  blockAt(address: Address): Block {
    for (let index = this.regions.length - 1; index >= 0; index--) {
      const region = this.regions[index];
      if (region === undefined || !contains(region, address)) continue;
      const units = (address - region.address) >> this.alignmentShift;
      return region.address + (units << this.alignmentShift) === address ? region.first + units : NONE;
    }
    return NONE;
  }

  /** Every block, in address order. */
  all(): Block[] {
    const blocks: Block[] = [];
    for (const { first, size } of this.regions) {
      const limit = first + (size >> this.alignmentShift);
      for (let block = first; block < limit; block = this.after(block)) blocks.push(block);
    }
    return blocks;
  }
}
