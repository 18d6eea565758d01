import {
  type Address,
  type Allocation,
  type Heap,
  type HeapScheme,
  type HeapSnapshot,
  type Layout,
  type Region,
} from '@rtos/core';
import type { Cpu } from '@rtos/cpu';
import { invalidArgument, turnedOff } from './faults';
import { StaticMemory } from './static-memory';

type Owner = Pick<Allocation, 'requestedBytes' | 'by' | 'purpose'>;

/** The kernel's memory: the heap plug-in with a note of who owns what, and the buffers of static objects. */
export class KernelHeap {
  readonly statics: StaticMemory;
  private heap: Heap | undefined = undefined;
  private readonly owners = new Map<Address, Owner>();

  constructor(
    private readonly cpu: Cpu,
    private readonly layout: Layout,
    private readonly scheme: HeapScheme | undefined,
  ) {
    this.statics = new StaticMemory(cpu, layout, () => this.heap?.regions ?? []);
  }

  /** The plug-in, if the system has one and has been reset. */
  get instance(): Heap | undefined {
    return this.heap;
  }

  get schemeName(): string | undefined {
    return this.scheme?.name;
  }

  /** The plug-in, for a call that cannot do without. */
  get required(): Heap {
    if (this.heap) return this.heap;
    if (!this.cpu.settings.supportDynamicAllocation)
      throw turnedOff(this.cpu.callName, 'supportDynamicAllocation');
    throw invalidArgument(
      `${this.cpu.callName} needs a heap, and this system has none.`,
      'Give the system a heap, or turn on configSUPPORT_STATIC_ALLOCATION and create every object statically.',
    );
  }

  /** Apart from the constructor, since bad regions are a fault of the run. */
  create(): void {
    const { settings, memory } = this.cpu;
    if (!this.scheme || !settings.supportDynamicAllocation) return;
    const { totalHeapSize: totalSize, clearMemoryOnFree: clearOnFree } = settings;
    this.heap = this.scheme.create({ memory, layout: this.layout, totalSize, clearOnFree });
    this.announce();
  }

  /** @internal Reports the heap's regions. heap_5 may get its own only later. */
  announce(): void {
    const { heap, scheme, cpu } = this;
    if (heap && scheme)
      cpu.emit.heapCreated?.({ type: 'heapCreated', at: cpu.now, name: scheme.name, ...regionsOf(heap) });
  }

  allocate(requestedBytes: number, purpose: string): Address {
    const { emit, now: at, context } = this.cpu;
    const heap = this.required;
    const pointer = heap.allocate(requestedBytes);
    if (pointer === 0) {
      const neededBytes = heap.blockSizeFor(requestedBytes);
      emit.allocationFailed?.({
        type: 'allocationFailed',
        at,
        requestedBytes,
        neededBytes,
        purpose,
        freeBlocks: heap.freeBlocks(),
      });
      return 0;
    }
    const owner = { requestedBytes, by: context.id, purpose };
    this.owners.set(pointer, owner);
    emit.allocated?.({
      type: 'allocated',
      at,
      allocation: describe(heap, pointer, owner),
      freeBlocks: heap.freeBlocks(),
    });
    return pointer;
  }

  free(pointer: Address): void {
    const heap = this.required;
    heap.free(pointer);
    this.owners.delete(pointer);
    this.cpu.emit.freed?.({ type: 'freed', at: this.cpu.now, pointer, freeBlocks: heap.freeBlocks() });
  }

  /** How many free blocks the search for one that is large enough passes. There is no search if too little is free. */
  blocksPassedToAllocate(requestedBytes: number): number {
    const heap = this.required;
    const neededBytes = heap.blockSizeFor(requestedBytes);
    if (neededBytes > (heap.freeBytes ?? Infinity)) return 0;
    const blocks = heap.freeBlocks();
    const found = blocks.findIndex(({ size }) => size >= neededBytes);
    return found < 0 ? blocks.length : found;
  }

  /** How many free blocks lie below an address, which a list in address order passes to put it back. */
  blocksPassedToFree(pointer: Address): number {
    return this.required.freeBlocks().filter(({ address }) => address < pointer).length;
  }

  /** After the plug-in was told to forget its allocations. */
  noteCleared(): void {
    this.owners.clear();
    this.cpu.emit.heapCleared?.({
      type: 'heapCleared',
      at: this.cpu.now,
      freeBlocks: this.required.freeBlocks(),
    });
  }

  /** What lies at an address, for messages. */
  ownerOf(address: Address): string | undefined {
    const holds = (region: Region): boolean =>
      address >= region.address && address < region.address + region.size;
    const { allocations = [], regions = [] } = this.snapshot() ?? {};
    const purpose = allocations.find(holds)?.purpose ?? this.statics.purposeAt(address);
    if (purpose === undefined) return regions.some(holds) ? "the heap's free space" : undefined;
    if (purpose === '') return 'a block from pvPortMalloc';
    return /^task "/.test(purpose)
      ? `the control block of ${purpose}`
      : purpose.replace(/^stack of /, 'the stack of task ');
  }

  snapshot(): HeapSnapshot | undefined {
    const { heap, scheme } = this;
    if (!heap || !scheme) return undefined;
    const allocations = [...this.owners].map(([pointer, owner]) => describe(heap, pointer, owner));
    return {
      name: scheme.name,
      ...regionsOf(heap),
      allocations: allocations.sort((a, b) => a.address - b.address),
    };
  }
}

function regionsOf(heap: Heap): Pick<HeapSnapshot, 'regions' | 'freeBlocks'> {
  return {
    regions: heap.regions.map(({ address, size }) => ({ address, size })),
    freeBlocks: heap.freeBlocks(),
  };
}

function describe(heap: Heap, pointer: Address, owner: Owner): Allocation {
  const { address, size } = heap.blockOf(pointer);
  return { address, size, pointer, ...owner };
}
