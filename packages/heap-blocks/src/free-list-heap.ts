import type { Address, Fault, HeapBlock, HeapEnvironment, Region } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { BaseHeap } from './base-heap';
import { type Block, BlockTable, START, State } from './block-table';
import { contains, doubleFree, invalidFree, overwrittenHeader } from './faults';
import { headerSizeOf } from './geometry';
import { type FailureHook, sizeMaxOf } from './options';

/** A heap of blocks with headers that takes the first free block that fits. A subclass orders the free list. */
export abstract class FreeListHeap extends BaseHeap {
  /** The RAM that it manages. */
  regions: readonly Region[] = [];

  protected table: BlockTable;
  /** The last entry of the free list. */
  protected end: Block = START;
  protected remainingBytes = 0;
  /** The C code sets up its list in the first allocation. Until then, memory holds no header. */
  protected isInitialised = false;

  private readonly headerSize: number;
  private readonly alignmentMask: number;
  /** Any more would reach the top bit of the size, which marks a block as allocated. */
  private readonly largestBlockSize: number;
  private usableParts: readonly Region[] = [];

  constructor(environment: HeapEnvironment, onFailure: FailureHook | undefined) {
    super(environment, onFailure);
    this.table = new BlockTable([], environment);
    this.headerSize = headerSizeOf(environment.layout) | 0;
    this.alignmentMask = environment.layout.alignment - 1;
    this.largestBlockSize = Math.floor(sizeMaxOf(environment.layout) / 2);
  }

  /** `vPortFree`. Freeing 0 does nothing. */
  free(address: Address): void {
    if (address === 0) return;
    const block = this.usedBlockAt(address);
    this.check(block);
    const size = this.table.sizeOf(block);
    if (this.environment.clearOnFree) this.environment.memory.bytes(address, size - this.headerSize).fill(0);
    this.giveBack(block, size);
    this.table.markFreed(block);
    this.remainingBytes += size;
  }

  /** `vPortInitialiseBlocks`, which does nothing in this scheme. */
  initialiseBlocks(): void {}

  /** How many bytes a request needs, with its header and padding. */
  blockSizeFor(size: number): number {
    return size === 0 ? 0 : size + this.headerSize + (-size & this.alignmentMask);
  }

  /** The block behind a live allocation. */
  blockOf(address: Address): Region {
    return this.regionOf(this.usedBlockAt(address));
  }

  /** The free blocks, in the order that they are searched. */
  freeBlocks(): Region[] {
    return this.listedBlocks()
      .map((block) => this.regionOf(block))
      .filter(({ size }) => size > 0);
  }

  /** Every block, in address order. */
  blocks(): HeapBlock[] {
    const blocks: HeapBlock[] = [];
    for (const part of this.usableParts) {
      for (let address = part.address; contains(part, address);) {
        const block = this.table.blockAt(address);
        const size = this.table.sizeOf(block);
        blocks.push({ address, size, used: this.table.stateOf(block) === State.USED });
        address += size;
      }
    }
    return blocks;
  }

  /** Lists what is left of a split block. `previous` is the entry that the whole block followed. */
  protected abstract listRemainder(block: Block, size: number, previous: Block): void;

  /** Lists a block that is being freed. */
  protected abstract giveBack(block: Block, size: number): void;

  /** Makes one free block of each usable part. With `markers`, an empty block follows each, in memory. */
  protected layOut(regions: readonly Region[], usableParts: readonly Region[], markers: boolean): void {
    const table = new BlockTable(regions, this.environment);
    this.table = table;
    this.regions = regions;
    this.usableParts = usableParts.filter(({ size }) => size >= this.headerSize);
    const entries = this.usableParts.flatMap((part) =>
      markers ? [part, { address: part.address + part.size, size: 0 }] : [part],
    );
    let next = markers ? START : table.beyond;
    this.end = next;
    for (const { address, size } of entries.toReversed()) {
      const block = table.blockAt(address);
      table.record(block, State.LISTED, size, next);
      if (next === START) this.end = block;
      next = block;
      this.remainingBytes += table.sizeOf(block);
    }
    table.link(START, next);
  }

  /** `prvHeapInit`. */
  protected initialise(): void {
    for (const block of [...this.listedBlocks(), this.end]) {
      if (this.table.stateOf(block) === State.LISTED) this.table.link(block, this.table.nextOf(block));
    }
    this.isInitialised = true;
  }

  protected take(size: number): Address {
    if (!this.isInitialised) this.initialise();
    const needed = this.blockSizeFor(size);
    if (needed === 0 || needed > this.largestBlockSize || needed > this.remainingBytes) return 0;

    const { table, end } = this;
    let previous = START;
    let block = this.follow(START);
    while (table.sizeOf(block) < needed) {
      if (block === end) return 0;
      previous = block;
      block = this.follow(block);
    }

    const spare = table.sizeOf(block) - needed;
    const splits = spare > 2 * this.headerSize;
    const taken = splits ? needed : needed + spare;
    table.link(previous, table.nextOf(block));
    table.write(block, State.USED, taken, START);
    if (splits) this.listRemainder(table.above(block, taken), spare, previous);
    this.remainingBytes -= taken;
    return table.addressOf(block) + this.headerSize;
  }

  /** The next entry of the free list, whose header the C code would now read. */
  protected follow(block: Block): Block {
    const next = this.table.nextOf(block);
    this.check(next);
    return next;
  }

  protected insertAfter(previous: Block, block: Block, size: number): void {
    this.table.write(block, State.LISTED, size, this.table.nextOf(previous));
    this.table.link(previous, block);
  }

  /** The free list without its last entry. */
  protected listedBlocks(): Block[] {
    const { table, end } = this;
    const listed: Block[] = [];
    for (let block = table.nextOf(START); block !== end; block = table.nextOf(block)) listed.push(block);
    return listed;
  }

  private check(block: Block): void {
    if (!this.table.isIntact(block)) throw this.corruptionOf(block);
  }

  private usedBlockAt(address: Address): Block {
    const block = this.table.blockAt(address - this.headerSize);
    if (this.table.stateOf(block) === State.USED) return block;
    const holder = this.allocationHolding(address)?.address;
    throw this.table.wasEverFreed(block)
      ? doubleFree(address, holder)
      : invalidFree(address, this.regions, holder);
  }

  private corruptionOf(block: Block): Fault {
    const header = this.table.addressOf(block);
    const listedAs = this.table.sizeOf(block) === 0 ? "the heap's end marker" : 'a free block';
    const isUsed = this.table.stateOf(block) === State.USED;
    const owner = isUsed ? `the allocation ${formatAddress(header + this.headerSize)}` : listedAs;
    return overwrittenHeader(header, owner, this.allocationHolding(header - 1));
  }

  /** The bytes, after the header, of the used block that holds `address`. */
  private allocationHolding(address: Address): Region | undefined {
    const holder = this.blocks().find((block) => block.used && contains(block, address));
    return holder && { address: holder.address + this.headerSize, size: holder.size - this.headerSize };
  }

  private regionOf(block: Block): Region {
    return { address: this.table.addressOf(block), size: this.table.sizeOf(block) };
  }
}
