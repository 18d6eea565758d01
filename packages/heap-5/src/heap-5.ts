import type { Address, HeapEnvironment, HeapScheme, Region } from '@rtos/core';
import {
  checkOptions,
  type FailureHook,
  heapArrayOf,
  MergingHeap,
  resolveEnvironment,
} from '@rtos/heap-blocks';
import { checkedRegions, regionsFault } from './regions';

const NAME = 'heap_5';

export interface Heap5Options {
  /**
   * In address order. Left out, there is one region of `configTOTAL_HEAP_SIZE` bytes at the port's heap address. An
   * empty list leaves the heap undefined until `defineRegions`.
   */
  readonly regions?: readonly Region[];
  /** `vApplicationMallocFailedHook`, for a heap that is used alone. A kernel runs its own hook. */
  readonly onFailure?: FailureHook;
}

/** heap_4's allocator over several regions. No block spans two of them. */
export class Heap5 extends MergingHeap {
  constructor(options: Heap5Options, environment: HeapEnvironment) {
    super(environment, options.onFailure);
    const regions = options.regions ?? [heapArrayOf(NAME, {}, environment)];
    if (regions.length !== 0) this.defineRegions(regions);
  }

  /** `vPortDefineHeapRegions`. As in C, a region of size 0 ends the list. */
  defineRegions(regions: readonly Region[]): void {
    if (this.isInitialised) {
      throw regionsFault(
        'vPortDefineHeapRegions was called a second time.',
        'List every region in one call.',
      );
    }
    this.manage(checkedRegions(regions, this.environment));
    this.initialise();
  }

  protected override take(size: number): Address {
    if (this.isInitialised) return super.take(size);
    throw regionsFault(
      'pvPortMalloc was called before heap_5 had any regions.',
      'Call vPortDefineHeapRegions before the first task, queue or other object is created.',
    );
  }
}

/** `heap_5.c`: heap_4 over several regions. */
export function heap5(options: Heap5Options = {}): HeapScheme<Heap5> {
  checkOptions(NAME, options, ['regions', 'onFailure']);
  return { name: NAME, create: (environment) => new Heap5(options, resolveEnvironment(environment)) };
}
