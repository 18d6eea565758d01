import {
  type Address,
  type Heap,
  type HeapBlock,
  type HeapEnvironment,
  type HeapScheme,
  InputError,
  type Region,
} from '@rtos/core';
import {
  BaseHeap,
  checkOptions,
  heapArrayOf,
  type HeapOptions,
  MergingHeap,
  resolveEnvironment,
} from '@rtos/heap-blocks';
import { type AllocatorFactory, CheckedAllocator } from './checked-allocator';

const NAME = 'heap_3';

/** `size` and `address` say where the linker put the C library's heap. */
export interface Heap3Options extends HeapOptions {
  /** The default is first fit with merging, as in small C libraries. */
  readonly allocator?: AllocatorFactory;
}

class DefaultAllocator extends MergingHeap {
  constructor(region: Region, environment: HeapEnvironment) {
    // configHEAP_CLEAR_MEMORY_ON_FREE does not reach the C library.
    super({ ...environment, clearOnFree: false }, undefined);
    this.manage([region]);
  }
}

/** Passes each call to another allocator, and so has no figures of its own. */
export class Heap3 extends BaseHeap implements Heap {
  readonly regions: readonly Region[];
  readonly freeBytes = undefined;
  readonly minimumEverFreeBytes = undefined;

  private readonly library: CheckedAllocator | DefaultAllocator;

  constructor(options: Heap3Options, environment: HeapEnvironment) {
    super(environment, options.onFailure);
    const region = heapArrayOf(NAME, options, environment);
    this.regions = [region];
    this.library =
      options.allocator === undefined
        ? new DefaultAllocator(region, environment)
        : new CheckedAllocator(options.allocator, region, environment);
  }

  /** `vPortFree`. Freeing 0 does nothing. */
  free(address: Address): void {
    this.library.free(address);
  }

  blockSizeFor(size: number): number {
    return this.library.blockSizeFor(size);
  }

  blockOf(address: Address): Region {
    return this.library.blockOf(address);
  }

  freeBlocks(): Region[] {
    return this.library.freeBlocks();
  }

  blocks(): HeapBlock[] {
    return this.library.blocks();
  }

  protected take(size: number): Address {
    return this.library.allocate(size);
  }
}

/** `heap_3.c`: wraps the C library's `malloc` and `free`, or an allocator of your own. */
export function heap3(options: Heap3Options = {}): HeapScheme<Heap3> {
  checkOptions(NAME, options, ['allocator', 'size', 'address', 'onFailure']);
  if (options.allocator !== undefined && typeof options.allocator !== 'function') {
    throw new InputError(
      'The allocator option of heap_3 must be a function that makes a fresh allocator for each run: ' +
        '(region) => ({ allocate, free }).',
    );
  }
  return { name: NAME, create: (environment) => new Heap3(options, resolveEnvironment(environment)) };
}
