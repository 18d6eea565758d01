import { BlockSet } from './block-set';
import { type Block, type BlockTable, NONE } from './block-table';
import { FitIndex } from './fit-index';
import type { FreeList } from './free-list';

/** A walk is the quickest search of a short list. A long log can leave a list of any length. */
const LONGEST_WALK = 100;

/**
 * The free list of heap_4 and heap_5: first fit, and free neighbours merge. Each region ends with an empty block. The
 * last ends the list, and the others link it to the next region until a freed block absorbs them.
 */
export class AddressOrderedList implements FreeList {
  readonly hasEndMarker: boolean;
  readonly end: Block;

  private readonly links: Int32Array;
  private readonly members: BlockSet;
  /** Made once a walk has grown long. */
  private index: FitIndex | undefined = undefined;

  /** `wholeRegions` has the one free block that each region starts as. */
  constructor(
    private readonly table: BlockTable,
    wholeRegions: readonly Block[],
  ) {
    this.links = new Int32Array(table.beyond + 1);
    this.members = new BlockSet(table.beyond);
    this.members.add(NONE);
    let last = NONE;
    for (const block of wholeRegions.flatMap((block) => [block, table.after(block)])) {
      this.links[last] = block;
      this.members.add(block);
      last = block;
    }
    this.end = last;
    this.hasEndMarker = last !== NONE;
  }

  take(size: number): Block {
    const { links, end, table } = this;
    const { sizes } = table;
    let previous = NONE;
    let block = links[NONE] ?? end;
    for (let steps = 0; (sizes[block] ?? 0) < size; steps++) {
      if (block === end) return NONE;
      previous = steps < LONGEST_WALK ? block : this.beforeFirstFit(size);
      block = links[previous] ?? end;
    }
    this.unlink(previous, block);
    const remainder = table.split(block, size);
    if (remainder !== NONE) this.link(previous, remainder);
    return block;
  }

  add(block: Block): void {
    const { table } = this;
    const previous = this.members.below(block);
    const next = this.links[previous] ?? this.end;
    if (table.after(block) === next && next !== this.end) {
      table.sizes[block] = table.sizeOf(block) + table.sizeOf(next);
      this.unlink(previous, next);
    }
    if (table.after(previous) !== block) return this.link(previous, block);
    table.sizes[previous] = table.sizeOf(previous) + table.sizeOf(block);
    this.index?.note(previous);
  }

  entries(): Block[] {
    const { links, end } = this;
    const blocks: Block[] = [];
    for (let block = links[NONE] ?? end; block !== end; block = links[block] ?? end) blocks.push(block);
    return blocks;
  }

  /** Where nothing fits, it gives the block before the end. */
  private beforeFirstFit(size: number): Block {
    this.index ??= new FitIndex(this.table, this.members, this.entries());
    const block = this.index.firstFit(size);
    return this.members.below(block === NONE ? this.end : block);
  }

  private link(previous: Block, block: Block): void {
    this.links[block] = this.links[previous] ?? NONE;
    this.links[previous] = block;
    this.members.add(block);
    this.index?.note(block);
  }

  private unlink(previous: Block, block: Block): void {
    this.links[previous] = this.links[block] ?? NONE;
    this.members.delete(block);
  }
}
