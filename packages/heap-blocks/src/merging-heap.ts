import type { Address, Heap, HeapStatistics, Region } from '@rtos/core';
import { type Block, START, State } from './block-table';
import { FreeListHeap } from './free-list-heap';
import { partBeforeMarkerOf } from './geometry';
import { sizeMaxOf } from './options';

/** The allocator of heap_4 and heap_5: the free list is in address order, and free neighbours merge. */
export abstract class MergingHeap extends FreeListHeap implements Heap {
  private fewestBytes = 0;
  private allocationCount = 0;
  private freeCount = 0;

  /** `xPortGetFreeHeapSize`. On heap_4 it is 0 until the first allocation. */
  get freeBytes(): number {
    return this.isInitialised ? this.remainingBytes : 0;
  }

  /** `xPortGetMinimumEverFreeHeapSize`. On heap_4 it is 0 until the first allocation. */
  get minimumEverFreeBytes(): number {
    return this.fewestBytes;
  }

  /** `xPortResetHeapMinimumEverFreeHeapSize`. */
  resetMinimumEverFreeBytes(): void {
    this.fewestBytes = this.freeBytes;
  }

  /** `vPortGetHeapStats`. As in C, an empty block that links two regions counts as a free block. */
  statistics(): HeapStatistics {
    const sizes = this.isInitialised ? this.listedBlocks().map((block) => this.table.sizeOf(block)) : [];
    return {
      freeBytes: this.freeBytes,
      largestFreeBlockBytes: sizes.reduce((largest, size) => Math.max(largest, size), 0),
      smallestFreeBlockBytes: sizes.reduce(
        (smallest, size) => (size > 0 ? Math.min(smallest, size) : smallest),
        sizeMaxOf(this.environment.layout),
      ),
      freeBlockCount: sizes.length,
      minimumEverFreeBytes: this.fewestBytes,
      allocationCount: this.allocationCount,
      freeCount: this.freeCount,
    };
  }

  protected manage(regions: readonly Region[]): void {
    const usableParts = regions.map((region) => partBeforeMarkerOf(region, this.environment.layout));
    this.layOut(regions, usableParts, true);
  }

  protected override initialise(): void {
    super.initialise();
    this.fewestBytes = this.remainingBytes;
  }

  protected override take(size: number): Address {
    const address = super.take(size);
    if (address !== 0) this.allocationCount++;
    if (this.remainingBytes < this.fewestBytes) this.fewestBytes = this.remainingBytes;
    return address;
  }

  protected listRemainder(block: Block, size: number, previous: Block): void {
    this.insertAfter(previous, block, size);
  }

  protected giveBack(block: Block, size: number): void {
    let previous = START;
    let next = this.follow(START);
    while (next < block) {
      previous = next;
      next = this.follow(next);
    }

    this.insertAfter(previous, block, size);
    if (next !== this.end) this.mergeIfTouching(block, next);
    if (previous !== START) this.mergeIfTouching(previous, block);
    this.freeCount++;
  }

  private mergeIfTouching(lower: Block, upper: Block): void {
    const { table } = this;
    if (table.above(lower, table.sizeOf(lower)) !== upper) return;
    table.write(lower, State.LISTED, table.sizeOf(lower) + table.sizeOf(upper), table.nextOf(upper));
    table.record(upper, State.ABSENT, 0, START);
  }
}
