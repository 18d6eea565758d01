import type { Address, Heap, HeapEnvironment, HeapStatistics } from '@rtos/core';
import { AddressOrderedList } from './address-ordered-list';
import { FreeListHeap, type Policy } from './free-list-heap';
import { partBeforeMarkerOf } from './geometry';
import { type FailureHook, sizeMaxOf } from './options';

const POLICY: Policy = {
  usablePartOf: partBeforeMarkerOf,
  createList: (table, wholeRegions) => new AddressOrderedList(table, wholeRegions),
};

/** The allocator of heap_4 and heap_5: the free list is in address order, and free neighbours merge. */
export abstract class MergingHeap extends FreeListHeap implements Heap {
  private fewestBytes = 0;
  private allocationCount = 0;
  private freeCount = 0;

  constructor(environment: HeapEnvironment, onFailure: FailureHook | undefined) {
    super(POLICY, environment, onFailure);
  }

  /** `xPortGetFreeHeapSize`. On heap_4 it is 0 until the first allocation. */
  get freeBytes(): number {
    return this.isInitialised ? this.remainingBytes : 0;
  }

  /** `xPortGetMinimumEverFreeHeapSize`. On heap_4 it is 0 until the first allocation. */
  get minimumEverFreeBytes(): number {
    return this.fewestBytes;
  }

  override free(address: Address): void {
    super.free(address);
    if (address !== 0) this.freeCount++;
  }

  /** `xPortResetHeapMinimumEverFreeHeapSize`. */
  resetMinimumEverFreeBytes(): void {
    this.fewestBytes = this.freeBytes;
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
      minimumEverFreeBytes: this.fewestBytes,
      allocationCount: this.allocationCount,
      freeCount: this.freeCount,
    };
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
}
