// A heap of equal blocks. Every request takes one whole block, and one that is larger than a block always fails.
// Try it: rtos run producer-consumer --heap ./pool-heap.ts
import {
  type Address,
  alignUp,
  ARM_LAYOUT,
  Fault,
  type Heap,
  type HeapBlock,
  type HeapEnvironment,
  type HeapScheme,
  InputError,
  type Region,
  SETTINGS,
} from '@rtos/core';
import { formatAddress, Memory } from '@rtos/memory';

class Pool implements Heap {
  readonly regions: readonly Region[];
  minimumEverFreeBytes: number;

  /** Of every block, in order. */
  private readonly addresses: readonly Address[];
  /** The last is given out next. */
  private readonly spare: Address[];
  private readonly used = new Set<Address>();

  constructor(
    private readonly blockSize: number,
    private readonly environment: HeapEnvironment,
  ) {
    const { layout, totalSize, memory } = environment;
    const region = { address: layout.heapAddress, size: totalSize };
    memory.addRam(region);
    this.regions = [region];

    const first = alignUp(region.address, layout.alignment);
    const count = Math.floor((region.address + region.size - first) / blockSize);
    this.addresses = Array.from({ length: count }, (_, index) => first + index * blockSize);
    this.spare = this.addresses.toReversed();
    this.minimumEverFreeBytes = this.freeBytes;
  }

  get freeBytes(): number {
    return this.spare.length * this.blockSize;
  }

  allocate(size: number): Address {
    const address = size > 0 && size <= this.blockSize ? this.spare.pop() : undefined;
    if (address === undefined) return 0;
    this.used.add(address);
    this.minimumEverFreeBytes = Math.min(this.minimumEverFreeBytes, this.freeBytes);
    return address;
  }

  free(address: Address): void {
    if (address === 0) return;
    if (!this.used.delete(address)) throw this.notInUse(address);
    if (this.environment.clearOnFree) this.environment.memory.bytes(address, this.blockSize).fill(0);
    this.spare.push(address);
  }

  /** More than a block is what no block can hold. */
  blockSizeFor(size: number): number {
    return Math.max(size, this.blockSize);
  }

  blockOf(address: Address): Region {
    return { address, size: this.blockSize };
  }

  freeBlocks(): Region[] {
    return this.spare.toReversed().map((address) => this.blockOf(address));
  }

  blocks(): HeapBlock[] {
    return this.addresses.map((address) => ({ ...this.blockOf(address), used: this.used.has(address) }));
  }

  private notInUse(address: Address): Fault {
    const isBlock = this.addresses.includes(address);
    return new Fault(isBlock ? 'double-free' : 'invalid-free', {
      message: `vPortFree was given ${formatAddress(address)}, which ${isBlock ? 'is free already' : 'is no block of the pool'}.`,
      fix: 'Free exactly the pointer that pvPortMalloc returned, and only once.',
    });
  }
}

/** The default block holds a stack of 256 words. */
export default function poolHeap({ blockSize = 1024 }: { blockSize?: number } = {}): HeapScheme {
  if (!Number.isInteger(blockSize) || blockSize < 1)
    throw new InputError(`The pool's blockSize is ${blockSize}, but must be a whole number above 0.`);
  return {
    name: 'pool',
    create: ({
      memory = new Memory(),
      layout = ARM_LAYOUT,
      totalSize = SETTINGS.totalHeapSize.modelDefault,
      clearOnFree = false,
    } = {}) => new Pool(alignUp(blockSize, layout.alignment), { memory, layout, totalSize, clearOnFree }),
  };
}
