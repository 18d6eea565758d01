import type { Block } from './block-table';

/** A set of blocks, one bit for each place, that finds a block's lower neighbour without a walk. */
export class BlockSet {
  private readonly words: Int32Array;
  /** How many members each run of 32 words has, so that a search can jump over an empty run. */
  private readonly counts: Int32Array;

  constructor(highest: Block) {
    this.words = new Int32Array((highest >> 5) + 1);
    this.counts = new Int32Array((highest >> 10) + 1);
  }

  add(block: Block): void {
    this.flip(block, 1);
  }

  delete(block: Block): void {
    this.flip(block, -1);
  }

  /** The highest member below `block`. There must be one. */
  below(block: Block): Block {
    const { words, counts } = this;
    let index = block >> 5;
    let word = (words[index] ?? 0) & ~(-1 << block);
    while (word === 0) {
      index--;
      while (counts[index >> 5] === 0) index = (index & ~31) - 1;
      word = words[index] ?? 1;
    }
    return (index << 5) + 31 - Math.clz32(word);
  }

  private flip(block: Block, change: number): void {
    this.words[block >> 5] = (this.words[block >> 5] ?? 0) ^ (1 << block);
    this.counts[block >> 10] = (this.counts[block >> 10] ?? 0) + change;
  }
}
