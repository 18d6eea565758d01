import type { Address, Heap, HeapStatistics } from '@rtos/core';
import { FreeListHeap } from './free-list-heap';
import { sizeMaxOf } from './options';

/** The figures that heap_4 and heap_5 keep about themselves. */
export abstract class CountingHeap extends FreeListHeap implements Heap {
  private minimumBytes = 0;
  private allocationCount = 0;
  private freeCount = 0;

  /** `xPortGetFreeHeapSize`. On heap_4 it is 0 until the first allocation. */
  get freeBytes(): number {
    return this.isInitialised ? this.remainingBytes : 0;
  }

  /** `xPortGetMinimumEverFreeHeapSize`. On heap_4 it is 0 until the first allocation. */
  get minimumEverFreeBytes(): number {
    return this.minimumBytes;
  }

  override free(address: Address): void {
    super.free(address);
    if (address !== 0) this.freeCount++;
  }

  /** `xPortResetHeapMinimumEverFreeHeapSize`. */
  resetMinimumEverFreeBytes(): void {
    this.minimumBytes = this.freeBytes;
  }

  /** `vPortGetHeapStats`. As in C, an empty block that links two regions counts as a free block. */
  statistics(): HeapStatistics {
    const sizes = this.isInitialised ? this.list.entries().map((block) => this.table.sizeOf(block)) : [];
    return {
      freeBytes: this.freeBytes,
      largestFreeBlockBytes: sizes.reduce((largest, size) => Math.max(largest, size), 0),
      smallestFreeBlockBytes: sizes.reduce(
        (smallest, size) => (size > 0 ? Math.min(smallest, size) : smallest),
        sizeMaxOf(this.environment.layout),
      ),
      freeBlockCount: sizes.length,
      minimumEverFreeBytes: this.minimumBytes,
      allocationCount: this.allocationCount,
      freeCount: this.freeCount,
    };
  }

  protected override initialise(): void {
    super.initialise();
    this.minimumBytes = this.remainingBytes;
  }

  protected override take(size: number): Address {
    const address = super.take(size);
    if (address !== 0) this.allocationCount++;
    if (this.remainingBytes < this.minimumBytes) this.minimumBytes = this.remainingBytes;
    return address;
  }
}
