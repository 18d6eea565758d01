import type { Address, Fault, HeapBlock, HeapStatistics, Operation, Steps } from '@rtos/core';
import { allocate, free } from '../allocation';
import { invalidArgument, wholeNumber } from '../faults';
import type { Kernel } from '../kernel';
import { resumeScheduler } from '../waiting';

/** The system's heap, as a design uses it: `rtos.heap`. */
export class HeapApi {
  constructor(private readonly kernel: Kernel) {}

  /** `xPortGetFreeHeapSize`. Undefined where the scheme has no such figure. */
  get freeBytes(): number | undefined {
    return this.kernel.heap.instance?.freeBytes;
  }

  /** `xPortGetMinimumEverFreeHeapSize`. Undefined where the scheme has no such figure. */
  get minimumEverFreeBytes(): number | undefined {
    return this.kernel.heap.instance?.minimumEverFreeBytes;
  }

  /** Every block, in address order. */
  get blocks(): HeapBlock[] {
    return this.kernel.heap.instance?.blocks() ?? [];
  }

  /** `pvPortMalloc`. Gives 0 on failure. */
  allocate(size: number): Operation<Address> {
    this.kernel.pass(size);
    return this.kernel.call('pvPortMalloc', 'task', undefined, () =>
      allocate(this.kernel, wholeNumber('pvPortMalloc', 'a size', size), ''),
    );
  }

  /** `pvPortCalloc`. Gives 0 on failure. */
  calloc(count: number, size: number): Operation<Address> {
    this.kernel.pass(count, size);
    return this.kernel.call('pvPortCalloc', 'task', undefined, () => this.allocateZeroed(count, size));
  }

  /** `vPortFree` */
  free(address: Address): Operation {
    return this.kernel.call('vPortFree', 'task', undefined, () => free(this.kernel, address));
  }

  /** `vPortGetHeapStats` */
  statistics(): Operation<HeapStatistics> {
    return this.kernel.call('vPortGetHeapStats', 'task', undefined, () => this.survey());
  }

  /** `vPortInitialiseBlocks`. Only heap_1 does anything: it forgets every allocation. */
  initialiseBlocks(): Operation {
    return this.kernel.call('vPortInitialiseBlocks', 'any', undefined, () => {
      const heap = this.kernel.heap.required;
      if (!heap.initialiseBlocks) throw this.lacks('vPortInitialiseBlocks');
      heap.initialiseBlocks();
      if (heap.blocks().every(({ used }) => !used)) this.kernel.heap.noteCleared();
    });
  }

  /** `xPortResetHeapMinimumEverFreeHeapSize` */
  resetMinimumEverFreeBytes(): Operation {
    return this.kernel.call('xPortResetHeapMinimumEverFreeHeapSize', 'any', undefined, () => {
      const heap = this.kernel.heap.required;
      if (!heap.resetMinimumEverFreeBytes) throw this.lacks('xPortResetHeapMinimumEverFreeHeapSize');
      heap.resetMinimumEverFreeBytes();
    });
  }

  /** The fault for a C function that this scheme does not define. */
  lacks(callName: string): Fault {
    return invalidArgument(
      `${this.kernel.heap.schemeName ?? 'A system with no heap'} has no ${callName}, so on a device this does not link.`,
      'Use heap_4 or heap_5, or drop the call.',
    );
  }

  /** The totals are read after the walk of the free list, and another task can run in between. */
  private *survey(): Steps<HeapStatistics> {
    const { kernel } = this;
    const heap = kernel.heap.required;
    if (!heap.statistics) throw this.lacks('vPortGetHeapStats');
    kernel.suspendAll();
    const { largestFreeBlockBytes, smallestFreeBlockBytes, freeBlockCount } = heap.statistics();
    yield* resumeScheduler(kernel);
    kernel.enterCritical();
    const totals = heap.statistics();
    kernel.exitCritical();
    return { ...totals, largestFreeBlockBytes, smallestFreeBlockBytes, freeBlockCount };
  }

  private *allocateZeroed(count: number, size: number): Steps<Address> {
    const { kernel } = this;
    const bytes = wholeNumber('pvPortCalloc', 'a count', count) * wholeNumber('pvPortCalloc', 'a size', size);
    if (bytes >= 256 ** kernel.layout.pointerSize) return 0;
    const address = yield* allocate(kernel, bytes, '');
    if (address === 0) return 0;
    kernel.cpu.memory.bytes(address, bytes).fill(0);
    kernel.charge(kernel.cost.fillByte, bytes);
    kernel.spend();
    return address;
  }
}
