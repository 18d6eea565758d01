import type { Address, HeapBlock, HeapEnvironment, Layout, Region } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { BaseHeap } from './base-heap';
import { type Block, BlockTable, NONE } from './block-table';
import { contains, doubleFree, invalidFree, overwrittenHeader } from './faults';
import type { FreeList } from './free-list';
import { headerSizeOf } from './geometry';
import { Headers } from './headers';
import { type FailureHook, sizeMaxOf } from './options';

/** What tells one scheme with block headers from another. */
export interface Policy {
  /** The aligned part of a region that becomes blocks. */
  usablePartOf(region: Region, layout: Layout): Region;
  /** `initialBlocks` has the one free block that each region starts as. */
  createList(table: BlockTable, initialBlocks: readonly Block[]): FreeList;
}

/** A heap of blocks with headers, which allocates from a free list. */
export abstract class FreeListHeap extends BaseHeap {
  /** The RAM that it manages. */
  regions: readonly Region[] = [];

  protected table: BlockTable;
  protected list: FreeList;
  protected remainingBytes = 0;
  /** The C code sets itself up in its first allocation. */
  protected isInitialised = false;

  private headers: Headers;
  private readonly headerSize: number;
  private readonly alignmentMask: number;
  /** Any more would reach the top bit of the size, which marks a block as allocated. */
  private readonly largestBlockSize: number;

  constructor(
    private readonly policy: Policy,
    environment: HeapEnvironment,
    onFailure: FailureHook | undefined,
  ) {
    super(environment, onFailure);
    this.headerSize = headerSizeOf(environment.layout);
    this.alignmentMask = environment.layout.alignment - 1;
    this.largestBlockSize = Math.floor(sizeMaxOf(environment.layout) / 2);
    this.table = new BlockTable([], environment.layout);
    this.list = policy.createList(this.table, []);
    this.headers = new Headers([], environment, this.table, this.list);
  }

  /** `vPortFree`. Freeing 0 does nothing. */
  free(address: Address): void {
    if (address === 0) return;
    const { table, headers } = this;
    const block = this.usedBlockAt(address);
    const size = table.sizeOf(block);
    if (this.environment.clearOnFree) this.environment.memory.bytes(address, size - this.headerSize).fill(0);
    if (headers.areInMemory) this.checkAndEraseHeaders(block);
    table.markFreed(block);
    this.list.add(block);
    this.remainingBytes += size;
    if (headers.areInMemory) headers.write(NONE);
  }

  /** `vPortInitialiseBlocks`, which does nothing in this scheme. */
  initialiseBlocks(): void {}

  /** How many bytes a request needs, with its header and padding. */
  blockSizeFor(size: number): number {
    return size === 0 ? 0 : size + this.headerSize + ((0 - size) & this.alignmentMask);
  }

  /** The block behind a live allocation. */
  blockOf(address: Address): Region {
    return this.regionOf(this.usedBlockAt(address));
  }

  /** The free blocks, in the order that they are searched. */
  freeBlocks(): Region[] {
    return this.list
      .entries()
      .map((block) => this.regionOf(block))
      .filter(({ size }) => size > 0);
  }

  /** Every block, in address order. */
  blocks(): HeapBlock[] {
    return this.table.all().map((block) => ({ ...this.regionOf(block), used: this.table.isUsed(block) }));
  }

  /** Makes one free block of each region that has room for it. */
  protected manage(regions: readonly Region[]): void {
    const { layout } = this.environment;
    const parts = regions
      .map((region) => this.policy.usablePartOf(region, layout))
      .filter(({ size }) => size >= this.headerSize);
    const table = new BlockTable(parts, layout);
    const initialBlocks = parts.map(({ address, size }) => {
      const block = table.blockAt(address);
      table.sizes[block] = size;
      this.remainingBytes += table.sizeOf(block);
      return block;
    });
    this.regions = regions;
    this.table = table;
    this.list = this.policy.createList(table, initialBlocks);
    this.headers = new Headers(regions, this.environment, table, this.list);
  }

  /** `prvHeapInit`. */
  protected initialise(): void {
    this.isInitialised = true;
    this.headers.initialise();
  }

  protected take(size: number): Address {
    if (!this.isInitialised) this.initialise();
    const needed = this.blockSizeFor(size);
    if (needed === 0 || needed > this.remainingBytes || needed > this.largestBlockSize) return 0;
    const { table, headers } = this;
    if (headers.areInMemory) this.checkAndEraseHeaders(NONE);
    const block = this.list.take(needed | 0);
    if (block !== NONE) table.markUsed(block);
    if (headers.areInMemory) headers.write(block);
    if (block === NONE) return 0;
    this.remainingBytes -= table.sizeOf(block);
    return table.addressOf(block) + this.headerSize;
  }

  private checkAndEraseHeaders(used: Block): void {
    const block = this.headers.findOverwritten(used);
    if (block === NONE) return this.headers.erase(used);
    const { address, size } = this.regionOf(block);
    const listedAs = size === 0 ? 'an end marker' : 'a free block';
    const owner = block === used ? `the allocation ${formatAddress(address + this.headerSize)}` : listedAs;
    throw overwrittenHeader(address, owner, this.allocationHolding(address - 1));
  }

  private usedBlockAt(address: Address): Block {
    const block = this.table.blockAt(address - this.headerSize);
    if (this.table.isUsed(block)) return block;
    const holder = this.allocationHolding(address)?.address;
    throw this.table.wasFreed(block)
      ? doubleFree(address, holder)
      : invalidFree(address, this.regions, holder);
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
