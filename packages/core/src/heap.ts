import type { Address, Memory, Region } from '@rtos/memory';
import type { Layout } from './layout';

/** A heap plug-in. It holds no state, so one design can be run many times. */
export interface HeapScheme<Instance extends Heap = Heap> {
  /** Such as `heap_4`. */
  readonly name: string;
  /** Makes a fresh heap. Alone, it gets its own memory, the Arm layout and the default size. */
  create(environment?: Partial<HeapEnvironment>): Instance;
}

export interface HeapEnvironment {
  /** The heap adds its own RAM to this. */
  readonly memory: Memory;
  readonly layout: Layout;
  /** `configTOTAL_HEAP_SIZE`. A size given to the scheme itself comes first. */
  readonly totalSize: number;
  /** `configHEAP_CLEAR_MEMORY_ON_FREE`. */
  readonly clearOnFree: boolean;
}

/** A block with its header and padding. */
export interface HeapBlock extends Region {
  readonly used: boolean;
}

/** `HeapStats_t`. */
export interface HeapStatistics {
  readonly freeBytes: number;
  readonly largestFreeBlockBytes: number;
  readonly smallestFreeBlockBytes: number;
  readonly freeBlockCount: number;
  readonly minimumEverFreeBytes: number;
  readonly allocationCount: number;
  readonly freeCount: number;
}

/**
 * An allocator. The kernel does the locking and calls the malloc-failed hook. Misuse throws a `Fault`.
 * Only `allocate`, `free` and the two resets may change anything that a later call can see.
 */
export interface Heap {
  /** The RAM that it manages. */
  readonly regions: readonly Region[];
  /** `xPortGetFreeHeapSize`. Undefined where the scheme has no such figure. */
  readonly freeBytes: number | undefined;
  /** `xPortGetMinimumEverFreeHeapSize`. Undefined where the scheme has no such figure. */
  readonly minimumEverFreeBytes: number | undefined;

  /** `pvPortMalloc`: an aligned address in `regions` that overlaps no live allocation, or 0. */
  allocate(size: number): Address;
  /** `vPortFree`. Freeing 0 does nothing. */
  free(address: Address): void;

  /** How many bytes a request needs, with its header and padding. */
  blockSizeFor(size: number): number;
  /** The block behind a live allocation. */
  blockOf(address: Address): Region;
  /** The free blocks, in the order that they are searched. */
  freeBlocks(): Region[];
  /** Every block, in address order. */
  blocks(): HeapBlock[];

  /** `vPortGetHeapStats`, where the scheme has it. */
  statistics?(): HeapStatistics;
  /** `vPortInitialiseBlocks`, where the scheme has it. */
  initialiseBlocks?(): void;
  /** `xPortResetHeapMinimumEverFreeHeapSize`, where the scheme has it. */
  resetMinimumEverFreeBytes?(): void;
}
