import type { BlockSet } from './block-set';
import { type Block, type BlockTable, NONE } from './block-table';

const INDEXES_PER_LEAF = 32;

/**
 * Finds the first fit in a free list that is too long to walk. It is a binary tree over the heap, in which each node holds
 * a size that no free block beneath it exceeds. A bound rises when a block grows, and falls only when a search finds it stale.
 */
export class FitIndex {
  /** The root is node 1, and the children of node n are 2n and 2n + 1. */
  private readonly bounds: Int32Array;
  private readonly firstLeaf: number;

  constructor(
    private readonly table: BlockTable,
    private readonly freeBlocks: BlockSet,
    blocks: readonly Block[],
  ) {
    this.firstLeaf = 2 ** Math.ceil(Math.log2(table.beyond / INDEXES_PER_LEAF + 1));
    this.bounds = new Int32Array(2 * this.firstLeaf);
    for (const block of blocks) this.include(block);
  }

  /** Takes in a free block that is new, or has grown. */
  include(block: Block): void {
    const size = this.table.sizeOf(block);
    const leaf = this.firstLeaf + Math.floor(block / INDEXES_PER_LEAF);
    for (let node = leaf; node > 0 && this.boundOf(node) < size; node >>= 1) this.bounds[node] = size;
  }

  /** The lowest free block of at least `size` bytes, or `NONE`. */
  firstFit(size: number): Block {
    while (this.boundOf(1) >= size) {
      let node = 1;
      while (node < this.firstLeaf) node = this.boundOf(2 * node) >= size ? 2 * node : 2 * node + 1;
      const first = (node - this.firstLeaf) * INDEXES_PER_LEAF;
      let largest = 0;
      for (let block = first; block < first + INDEXES_PER_LEAF; block++) {
        if (this.freeBlocks.has(block)) largest = Math.max(largest, this.table.sizeOf(block));
        if (largest >= size) return block;
      }
      this.lower(node, largest);
    }
    return NONE;
  }

  private lower(leaf: number, bound: number): void {
    this.bounds[leaf] = bound;
    for (let node = leaf >> 1; node > 0; node >>= 1) {
      this.bounds[node] = Math.max(this.boundOf(2 * node), this.boundOf(2 * node + 1));
    }
  }

  private boundOf(node: number): number {
    return this.bounds[node] ?? 0;
  }
}
