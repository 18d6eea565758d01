// The C code steers by the headers in the heap's own bytes, and goes astray when one is overwritten. The model steers by
// its block table, so it can name the damage instead. Headers are written to simulated memory from the moment that
// anyone first reads or writes there. From then on, each call checks and rewrites those of the free list.

import type { Address, HeapEnvironment, Region } from '@rtos/core';
import { type Block, type BlockTable, NONE } from './block-table';
import { contains } from './faults';
import type { FreeList } from './free-list';
import { type HeaderFormat, headerFormatFor } from './header-format';

interface Ram extends Region {
  readonly view: DataView;
}

/** A heap's RAM, and the block headers in it. */
export class Headers {
  /** Whether memory holds the headers, and so whether one can have been overwritten. */
  areShown = false;

  private isSeen = false;
  private isInitialised = false;
  private readonly rams: readonly Ram[];
  private readonly format: HeaderFormat;

  /** Adds `regions` to the environment's memory. */
  constructor(
    regions: readonly Region[],
    { memory, layout }: HeapEnvironment,
    private readonly table: BlockTable,
    private readonly list: FreeList,
  ) {
    this.format = headerFormatFor(layout.pointerSize);
    const onFirstAccess = (): void => {
      this.isSeen = true;
      this.showIfDue();
    };
    this.rams = regions.map((region) => ({ ...region, view: memory.addRam(region, onFirstAccess) }));
  }

  /** `prvHeapInit`. Before it, memory holds no header. */
  initialise(): void {
    this.isInitialised = true;
    this.showIfDue();
  }

  /** The first overwritten header: that of `used`, or else of the free list. `NONE` if all are intact. */
  findOverwritten(used: Block): Block {
    const overwritten = this.linksOf(used).find(([block, next]) => {
      const [view, offset] = this.locate(block);
      const { table } = this;
      return !this.format.matches(
        view,
        offset,
        table.addressOf(next),
        table.sizeOf(block),
        table.isUsed(block),
      );
    });
    return overwritten?.[0] ?? NONE;
  }

  /** Zeroes the headers of `used` and the free list, so that no stale one betrays when memory was first seen. */
  erase(used: Block): void {
    for (const [block] of this.linksOf(used)) this.format.write(...this.locate(block), 0, 0, false);
  }

  /** Writes the headers of `used` and the free list. */
  write(used: Block): void {
    for (const [block, next] of this.linksOf(used)) this.writeOne(block, next);
  }

  private showIfDue(): void {
    if (this.areShown || !this.isSeen || !this.isInitialised) return;
    this.areShown = true;
    for (const block of this.table.all()) if (this.table.isUsed(block)) this.writeOne(block, NONE);
    this.write(NONE);
  }

  private writeOne(block: Block, next: Block): void {
    const { table } = this;
    this.format.write(...this.locate(block), table.addressOf(next), table.sizeOf(block), table.isUsed(block));
  }

  private linksOf(used: Block): [block: Block, next: Block][] {
    const { end, hasEndMarker } = this.list;
    const links = this.list
      .entries()
      .map((block, index, all): [Block, Block] => [block, all[index + 1] ?? end]);
    if (hasEndMarker) links.push([end, NONE]);
    if (used !== NONE) links.unshift([used, NONE]);
    return links;
  }

  private locate(block: Block): [view: DataView, offset: Address] {
    const address = this.table.addressOf(block);
    const ram = this.rams.find((region) => contains(region, address));
    if (ram === undefined) throw new RangeError(`Block ${block} is in no region.`);
    return [ram.view, address - ram.address];
  }
}
