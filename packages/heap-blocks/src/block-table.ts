import type { Address, Layout, Region } from '@rtos/core';
import { contains } from './faults';
import { headerSizeOf } from './geometry';

/** A place where a block can start, counted in units of alignment. A higher place has a higher address. */
export type Block = number;

/** No block. As a link it is NULL, and it stands for `xStart`, which heads the free list from outside the heap. */
export const NONE: Block = 0;

const USED = 1;
const FREED = 2;

/** A region from its first aligned byte, and the place of that byte. */
interface Span extends Region {
  readonly first: Block;
}

/** What the block headers say, kept where no design can overwrite it. */
export class BlockTable {
  /** In bytes, header included, by block. */
  readonly sizes: Int32Array;
  /** A place above every region. */
  readonly beyond: Block;

  private readonly states: Uint8Array;
  private readonly spans: Span[] = [];
  private readonly shift: number;
  /** `heapMINIMUM_BLOCK_SIZE`. */
  private readonly largestWaste: number;

  /** `parts` are aligned, and in address order. */
  constructor(parts: readonly Region[], layout: Layout) {
    this.shift = 31 - Math.clz32(layout.alignment);
    this.largestWaste = 2 * headerSizeOf(layout);
    let first = NONE + 1;
    for (const { address, size } of parts) {
      this.spans.push({ address, size, first });
      // Two more places: one for an end marker, and one so that no block touches the next region.
      first += (size >> this.shift) + 2;
    }
    this.beyond = first;
    this.sizes = new Int32Array(first + 1);
    this.states = new Uint8Array(first + 1);
  }

  sizeOf(block: Block): number {
    return this.sizes[block] ?? 0;
  }

  /** The place just past a block. */
  after(block: Block): Block {
    return block + (this.sizeOf(block) >> this.shift);
  }

  /** Cuts a block down to `size` and gives the remainder, or gives `NONE` if too little would remain. */
  split(block: Block, size: number): Block {
    const spare = this.sizeOf(block) - size;
    if (spare <= this.largestWaste) return NONE;
    const remainder = block + (size >> this.shift);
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
    for (let index = this.spans.length - 1; index >= 0; index--) {
      const span = this.spans[index];
      if (span !== undefined && block >= span.first)
        return span.address + ((block - span.first) << this.shift);
    }
    return 0;
  }

  /** An address that is unaligned or outside the heap gives `NONE`. */
  blockAt(address: Address): Block {
    for (let index = this.spans.length - 1; index >= 0; index--) {
      const span = this.spans[index];
      if (span === undefined || !contains(span, address)) continue;
      const places = (address - span.address) >> this.shift;
      return span.address + (places << this.shift) === address ? span.first + places : NONE;
    }
    return NONE;
  }

  /** Every block, in address order. */
  all(): Block[] {
    const blocks: Block[] = [];
    for (const { first, size } of this.spans) {
      const limit = first + (size >> this.shift);
      for (let block = first; block < limit; block = this.after(block)) blocks.push(block);
    }
    return blocks;
  }
}
