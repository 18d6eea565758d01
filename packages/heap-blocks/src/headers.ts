// The C code steers by the headers in the heap's own bytes, and goes astray when one is overwritten. The model steers by
// its block table, so it can name the damage instead. While the headers are in memory, each call checks and rewrites those
// of the free list. That costs many times the call itself, so a heap that has RAM of its own puts it off until someone
// first reads or writes there. One in a chip's RAM cannot tell when that is, and has its headers there from the start.

import type { Address, HeapEnvironment, Region } from '@rtos/core';
import { type Block, type BlockTable, NONE } from './block-table';
import { contains } from './faults';
import type { FreeList } from './free-list';
import { type HeaderFormat, headerFormatFor } from './header-format';

interface Ram extends Region {
  readonly view: DataView;
}

/** Given a header's place, and what it should hold. */
type HeaderAction = (
  view: DataView,
  offset: number,
  link: Address,
  size: number,
  used: boolean,
) => boolean | void;

/** A heap's RAM, and the block headers in it. */
export class Headers {
  /** Whether memory holds the headers, and so whether one can have been overwritten. */
  areInMemory = false;

  private canBeRead: boolean;
  private isInitialised = false;
  private readonly rams: readonly Ram[];
  private readonly format: HeaderFormat;

  /** Adds `regions` to the environment's memory, unless they lie in it already. */
  constructor(
    regions: readonly Region[],
    { memory, layout }: HeapEnvironment,
    private readonly table: BlockTable,
    private readonly list: FreeList,
  ) {
    this.format = headerFormatFor(layout.pointerSize);
    this.canBeRead = regions.some(({ address }) => memory.kindAt(address) !== undefined);
    const onFirstAccess = (): void => {
      this.canBeRead = true;
      this.writeAllIfDue();
    };
    this.rams = regions.map((region) => ({
      ...region,
      view: memory.addRam(region, this.canBeRead ? undefined : onFirstAccess),
    }));
  }

  /** `prvHeapInit`. Before it, memory holds no header. */
  initialise(): void {
    this.isInitialised = true;
    this.writeAllIfDue();
  }

  /** The first overwritten header: that of `used`, or else of the free list. `NONE` if all are intact. */
  findOverwritten(used: Block): Block {
    return this.visit(used, this.format.matches);
  }

  /** Zeroes the headers of `used` and the free list, so that no stale one betrays when memory was first read. */
  erase(used: Block): void {
    this.visit(used, (view, offset) => this.format.write(view, offset, 0, 0, false));
  }

  /** Writes the headers of `used` and the free list. */
  write(used: Block): void {
    this.visit(used, this.format.write);
  }

  private writeAllIfDue(): void {
    if (this.areInMemory || !this.canBeRead || !this.isInitialised) return;
    this.areInMemory = true;
    for (const block of this.table.all())
      if (this.table.isUsed(block)) this.act(block, NONE, this.format.write);
    this.write(NONE);
  }

  /** Acts on the headers of `used` and the free list, up to the first for which `action` gives false. Gives that one. */
  private visit(used: Block, action: HeaderAction): Block {
    const { end, hasEndMarker } = this.list;
    if (used !== NONE && !this.act(used, NONE, action)) return used;
    const stoppedAt = this.list
      .entries()
      .find((block, index, all) => !this.act(block, all[index + 1] ?? end, action));
    return stoppedAt ?? (hasEndMarker && !this.act(end, NONE, action) ? end : NONE);
  }

  private act(block: Block, next: Block, action: HeaderAction): boolean {
    const { table } = this;
    const address = table.addressOf(block);
    const ram = this.rams.find((region) => contains(region, address));
    if (ram === undefined) throw new RangeError(`Block ${block} is in no region.`);
    const link = table.addressOf(next);
    return action(ram.view, address - ram.address, link, table.sizeOf(block), table.isUsed(block)) !== false;
  }
}
