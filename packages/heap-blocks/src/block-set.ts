import type { Block } from './block-table';

/** A set of blocks, one bit for each index, that finds a block's lower neighbour without a walk. */
export class BlockSet {
  private readonly words: Int32Array;
  /** Which words have any member, so that a search can jump over the others. */
  private readonly occupied: BlockSet | undefined;

  constructor(highest: Block) {
    this.words = new Int32Array((highest >> 5) + 1);
    this.occupied = highest < 32 ? undefined : new BlockSet(highest >> 5);
  }

  has(block: Block): boolean {
    return ((this.words[block >> 5] ?? 0) & (1 << block)) !== 0;
  }

  add(block: Block): void {
    const word = this.words[block >> 5] ?? 0;
    this.words[block >> 5] = word | (1 << block);
    if (word === 0) this.occupied?.add(block >> 5);
  }

  delete(block: Block): void {
    const word = (this.words[block >> 5] ?? 0) & ~(1 << block);
    this.words[block >> 5] = word;
    if (word === 0) this.occupied?.delete(block >> 5);
  }

  /** The highest member below `block`. There must be one. */
  below(block: Block): Block {
    let index = block >> 5;
    let word = (this.words[index] ?? 0) & ~(-1 << block);
    if (word === 0) {
      index = this.occupied?.below(index) ?? 0;
      word = this.words[index] ?? 0;
    }
    return (index << 5) + 31 - Math.clz32(word);
  }
}
