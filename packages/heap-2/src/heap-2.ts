import type { Heap, HeapEnvironment, HeapScheme } from '@rtos/core';
import {
  adjustedPartOf,
  type Block,
  checkOptions,
  FreeListHeap,
  heapArrayOf,
  type HeapOptions,
  resolveEnvironment,
  START,
} from '@rtos/heap-blocks';

const NAME = 'heap_2';

/** The free list is in order of size, so the first block that fits is the best fit. Free blocks never merge. */
export class Heap2 extends FreeListHeap implements Heap {
  /** heap_2 keeps no such figure. */
  readonly minimumEverFreeBytes = undefined;

  constructor(options: HeapOptions, environment: HeapEnvironment) {
    super(environment, options.onFailure);
    const array = heapArrayOf(NAME, options, environment);
    this.layOut([array], [adjustedPartOf(array, environment.layout)], false);
  }

  /** `xPortGetFreeHeapSize`. */
  get freeBytes(): number {
    return this.remainingBytes;
  }

  protected listRemainder(block: Block, size: number): void {
    this.giveBack(block, size);
  }

  /** A block goes before others of its size, so the one freed last is used first. */
  protected giveBack(block: Block, size: number): void {
    let previous = START;
    let next = this.follow(START);
    while (next !== this.end && this.table.sizeOf(next) < size) {
      previous = next;
      next = this.follow(next);
    }
    this.insertAfter(previous, block, size);
  }
}

/** `heap_2.c`: best fit, with no merging of free blocks. */
export function heap2(options: HeapOptions = {}): HeapScheme<Heap2> {
  checkOptions(NAME, options);
  return { name: NAME, create: (environment) => new Heap2(options, resolveEnvironment(environment)) };
}
