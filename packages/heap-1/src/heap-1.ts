import {
  type Address,
  alignUp,
  Fault,
  type Heap,
  type HeapBlock,
  type HeapEnvironment,
  type HeapScheme,
  type Region,
} from '@rtos/core';
import {
  adjustedPartOf,
  BaseHeap,
  checkOptions,
  heapArrayOf,
  type HeapOptions,
  resolveEnvironment,
} from '@rtos/heap-blocks';
import { formatAddress } from '@rtos/memory';

const NAME = 'heap_1';

/** Hands out its array from the bottom up, with no headers, and takes nothing back. */
export class Heap1 extends BaseHeap implements Heap {
  readonly regions: readonly Region[];
  /** heap_1 keeps no such figure. */
  readonly minimumEverFreeBytes = undefined;

  private readonly usable: Region;
  private readonly sizeByAddress = new Map<Address, number>();
  private usedBytes = 0;

  constructor(options: HeapOptions, environment: HeapEnvironment) {
    super(environment, options.onFailure);
    const array = heapArrayOf(NAME, options, environment);
    environment.memory.addRam(array);
    this.regions = [array];
    this.usable = adjustedPartOf(array, environment.layout);
  }

  /** `xPortGetFreeHeapSize`. The last free byte is never handed out. */
  get freeBytes(): number {
    return this.usable.size - this.usedBytes;
  }

  /** `vPortFree`: a fault for anything but 0. */
  free(address: Address): void {
    if (address !== 0) throw cannotFree(address);
  }

  /** `vPortInitialiseBlocks`: forgets every allocation. */
  initialiseBlocks(): void {
    this.usedBytes = 0;
    this.sizeByAddress.clear();
  }

  blockSizeFor(size: number): number {
    return alignUp(size, this.environment.layout.alignment);
  }

  blockOf(address: Address): Region {
    const size = this.sizeByAddress.get(address);
    if (size === undefined) throw cannotFree(address);
    return { address, size };
  }

  freeBlocks(): Region[] {
    return this.freeBytes > 0
      ? [{ address: this.usable.address + this.usedBytes, size: this.freeBytes }]
      : [];
  }

  blocks(): HeapBlock[] {
    return [
      ...Array.from(this.sizeByAddress, ([address, size]) => ({ address, size, used: true })),
      ...this.freeBlocks().map((block) => ({ ...block, used: false })),
    ];
  }

  protected take(size: number): Address {
    const needed = this.blockSizeFor(size);
    if (needed === 0 || needed >= this.freeBytes) return 0;
    const address = this.usable.address + this.usedBytes;
    this.usedBytes += needed;
    this.sizeByAddress.set(address, needed);
    return address;
  }
}

function cannotFree(address: Address): Fault {
  return new Fault('heap-1-free', {
    message: `vPortFree was given ${formatAddress(address)}, but heap_1 can never take memory back.`,
    fix: 'Use heap_4 if the design frees memory or deletes tasks, queues or other kernel objects.',
    numbers: { address },
  });
}

/** `heap_1.c`: allocates and never frees. */
export function heap1(options: HeapOptions = {}): HeapScheme<Heap1> {
  checkOptions(NAME, options);
  return { name: NAME, create: (environment) => new Heap1(options, resolveEnvironment(environment)) };
}
