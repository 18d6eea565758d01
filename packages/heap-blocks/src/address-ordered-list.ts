import { BlockSet } from './block-set';
import { type Block, type BlockTable, NONE } from './block-table';
import { FitIndex } from './fit-index';

/** A walk is the quickest search of a short list. A long log can leave a list of any length. */
const LONGEST_WALK = 256;

/**
 * Free blocks, linked in address order from `NONE`. Each region ends with an empty block. The last ends the list, and
 * the others link it to the next region until a freed block absorbs them.
 */
export class AddressOrderedList {
  readonly hasEndMarker: boolean;
  readonly end: Block = NONE;

  private readonly links: Int32Array;
  private readonly listed: BlockSet;
  private length = 0;
  /** Made once the list has grown long. */
  private index: FitIndex | undefined = undefined;

  /** `initialBlocks` has the one free block that each region starts as. */
  constructor(
    protected readonly table: BlockTable,
    initialBlocks: readonly Block[],
  ) {
    this.links = new Int32Array(table.beyond + 1);
    this.listed = new BlockSet(table.beyond);
    this.listed.add(NONE);
    for (const block of initialBlocks.flatMap((block) => [block, table.after(block)])) {
      this.insertAfter(this.end, block);
      this.end = block;
    }
    this.hasEndMarker = this.end !== NONE;
  }

  entries(): Block[] {
    const blocks: Block[] = [];
    for (let block = this.next(NONE); block !== this.end; block = this.next(block)) blocks.push(block);
    return blocks;
  }

  protected next(block: Block): Block {
    return this.links[block] ?? this.end;
  }

  protected freeBlockBelow(block: Block): Block {
    return this.listed.below(block);
  }

  /** A block up to which none has `size` bytes: the head of a short list, and as far on as can be in a long one. */
  protected searchStart(size: number): Block {
    if (this.length <= LONGEST_WALK) return NONE;
    this.index ??= new FitIndex(this.table, this.listed, this.entries());
    const fit = this.index.firstFit(size);
    return this.freeBlockBelow(fit === NONE ? this.end : fit);
  }

  protected insertAfter(previous: Block, block: Block): void {
    this.links[block] = this.next(previous);
    this.links[previous] = block;
    this.listed.add(block);
    this.index?.include(block);
    this.length++;
  }

  protected removeAfter(previous: Block): void {
    const block = this.next(previous);
    this.links[previous] = this.next(block);
    this.listed.delete(block);
    this.length--;
  }

  protected grow(block: Block, bytes: number): void {
    this.table.sizes[block] = this.table.sizeOf(block) + bytes;
    this.index?.include(block);
  }
}
