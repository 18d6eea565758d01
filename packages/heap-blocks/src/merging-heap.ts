import type { HeapEnvironment } from '@rtos/core';
import { AddressOrderedList } from './address-ordered-list';
import { type Block, NONE } from './block-table';
import { CountingHeap } from './counting-heap';
import type { FreeList } from './free-list';
import type { Policy } from './free-list-heap';
import { partBeforeMarkerOf } from './geometry';
import type { FailureHook } from './options';

class FirstFitList extends AddressOrderedList implements FreeList {
  /** First fit: the lowest block that is large enough. What is left of it stays free, in the same place in the list. */
  take(size: number): Block {
    const { table } = this;
    let previous = this.searchStart(size);
    let block = this.next(previous);
    while (table.sizeOf(block) < size) {
      if (block === this.end) return NONE;
      previous = block;
      block = this.next(block);
    }
    this.removeAfter(previous);
    const remainder = table.split(block, size);
    if (remainder !== NONE) this.insertAfter(previous, remainder);
    return block;
  }

  /** Merging: a freed block takes in the free block just above it, and is taken in by the one just below. */
  add(block: Block): void {
    const { table } = this;
    const previous = this.freeBlockBelow(block);
    const next = this.next(previous);
    if (table.after(block) === next && next !== this.end) {
      this.removeAfter(previous);
      table.sizes[block] = table.sizeOf(block) + table.sizeOf(next);
    }
    if (table.after(previous) === block) this.grow(previous, table.sizeOf(block));
    else this.insertAfter(previous, block);
  }
}

const FIRST_FIT: Policy = {
  usablePartOf: partBeforeMarkerOf,
  createList: (table, initialBlocks) => new FirstFitList(table, initialBlocks),
};

/** The allocator of heap_4 and heap_5: first fit in a list in address order, where free neighbours merge. */
export abstract class MergingHeap extends CountingHeap {
  constructor(environment: HeapEnvironment, onFailure: FailureHook | undefined) {
    super(FIRST_FIT, environment, onFailure);
  }
}
