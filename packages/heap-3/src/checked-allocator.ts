import { type Address, Fault, type HeapBlock, type HeapEnvironment, type Region } from '@rtos/core';
import { contains, countLeading, doubleFree, invalidFree } from '@rtos/heap-blocks';
import { formatAddress } from '@rtos/memory';

/** The C library's `malloc` and `free`. */
export interface Allocator {
  /** An aligned address in the region that overlaps no live allocation, or 0. `size` is above 0. */
  allocate(size: number): Address;
  /** Called only with a live allocation. */
  free(address: Address): void;
}

/** Makes a fresh allocator for each run. `region` is RAM in `environment.memory`. */
export type AllocatorFactory = (region: Region, environment: HeapEnvironment) => Allocator;

/** Keeps the books on a supplied allocator, to show its blocks and to catch its mistakes and the design's. */
export class CheckedAllocator {
  private readonly allocator: Allocator;
  /** In address order. */
  private readonly live: Region[] = [];
  private readonly everFreed = new Set<Address>();

  constructor(
    makeAllocator: AllocatorFactory,
    private readonly region: Region,
    private readonly environment: HeapEnvironment,
  ) {
    environment.memory.addRam(region);
    this.allocator = makeAllocator(region, environment);
  }

  allocate(size: number): Address {
    const address = size === 0 ? 0 : this.allocator.allocate(size);
    if (address === 0) return 0;
    const flaw = this.flawOf({ address, size });
    if (flaw !== undefined) {
      throw new Fault('heap-corrupted', {
        message: `The allocator behind heap_3 answered a request for ${size} bytes with ${flaw}.`,
        fix: 'Make it return an aligned address in its region that overlaps no live allocation, or 0.',
      });
    }
    this.live.splice(this.countUpTo(address), 0, { address, size });
    return address;
  }

  free(address: Address): void {
    if (address === 0) return;
    this.blockOf(address);
    this.allocator.free(address);
    this.live.splice(this.countUpTo(address) - 1, 1);
    this.everFreed.add(address);
  }

  /** A supplied allocator's own overhead is unknown. */
  blockSizeFor(size: number): number {
    return size;
  }

  blockOf(address: Address): Region {
    const nearest = this.live[this.countUpTo(address) - 1];
    if (nearest?.address === address) return nearest;
    const holder = nearest !== undefined && contains(nearest, address) ? nearest.address : undefined;
    throw this.everFreed.has(address)
      ? doubleFree(address, holder)
      : invalidFree(address, [this.region], holder);
  }

  freeBlocks(): Region[] {
    return this.blocks().flatMap(({ address, size, used }) => (used ? [] : [{ address, size }]));
  }

  /** The live allocations, and the gaps between them as free blocks. */
  blocks(): HeapBlock[] {
    const blocks: HeapBlock[] = [];
    let gap = this.region.address;
    for (const block of [...this.live, { address: this.region.address + this.region.size, size: 0 }]) {
      blocks.push({ address: gap, size: block.address - gap, used: false }, { ...block, used: true });
      gap = block.address + block.size;
    }
    return blocks.filter(({ size }) => size > 0);
  }

  private flawOf({ address, size }: Region): string | undefined {
    if (!Number.isSafeInteger(address)) return `${String(address)}, which is no address`;
    const { alignment } = this.environment.layout;
    const place = formatAddress(address);
    if (!contains(this.region, address) || !contains(this.region, address + size - 1)) {
      return `${place}, where they do not lie in its region`;
    }
    if (address % alignment !== 0) return `${place}, which is not a multiple of ${alignment}`;
    const below = this.live[this.countUpTo(address + size - 1) - 1];
    if (below === undefined || below.address + below.size <= address) return undefined;
    return `${place}, where they overlap the allocation at ${formatAddress(below.address)}`;
  }

  /** How many live allocations start at or below `address`. */
  private countUpTo(address: Address): number {
    return countLeading(this.live, (block) => block.address <= address);
  }
}
