import type { HeapEnvironment, HeapScheme } from '@rtos/core';
import {
  checkOptions,
  heapArrayOf,
  type HeapOptions,
  MergingHeap,
  resolveEnvironment,
} from '@rtos/heap-blocks';

const NAME = 'heap_4';

/** `MergingHeap`, which is first fit with merging, in one array. It sets itself up in its first allocation. */
export class Heap4 extends MergingHeap {
  constructor(options: HeapOptions, environment: HeapEnvironment) {
    super(environment, options.onFailure);
    this.manage([heapArrayOf(NAME, options, environment)]);
  }
}

/**
 * `heap_4.c`: first fit in an address-ordered list, merging both ways.
 *
 * @example
 * const address = heap4({ size: 8192 }).create().allocate(100);
 */
export function heap4(options: HeapOptions = {}): HeapScheme<Heap4> {
  checkOptions(NAME, options);
  return { name: NAME, create: (environment) => new Heap4(options, resolveEnvironment(environment)) };
}
