import type { Heap, HeapEnvironment, HeapScheme } from '@rtos/core';
import {
  adjustedPartOf,
  checkOptions,
  FreeListHeap,
  heapArrayOf,
  type HeapOptions,
  type Policy,
  resolveEnvironment,
} from '@rtos/heap-blocks';
import { SizeOrderedList } from './size-ordered-list';

const NAME = 'heap_2';

const POLICY: Policy = {
  usablePartOf: adjustedPartOf,
  createList: (table, initialBlocks) => new SizeOrderedList(table, initialBlocks),
};

/** Best fit in one array. Free blocks never merge. */
export class Heap2 extends FreeListHeap implements Heap {
  /** heap_2 keeps no such figure. */
  readonly minimumEverFreeBytes = undefined;

  constructor(options: HeapOptions, environment: HeapEnvironment) {
    super(POLICY, environment, options.onFailure);
    this.manage([heapArrayOf(NAME, options, environment)]);
  }

  /** `xPortGetFreeHeapSize`. */
  get freeBytes(): number {
    return this.remainingBytes;
  }
}

/** `heap_2.c`: best fit, with no merging of free blocks. */
export function heap2(options: HeapOptions = {}): HeapScheme<Heap2> {
  checkOptions(NAME, options);
  return { name: NAME, create: (environment) => new Heap2(options, resolveEnvironment(environment)) };
}
