import type { Address, Region, Steps } from '@rtos/core';
import { codeOf } from './faults';
import type { Kernel } from './kernel';
import type { Storage } from './kernel-object';
import { resumeScheduler } from './waiting';

/** `pvPortMalloc`. Resuming the scheduler afterwards can switch tasks. */
export function* allocate(kernel: Kernel, size: number, purpose: string): Steps<Address> {
  kernel.suspendAll();
  const { heap, cost } = kernel;
  const passed = kernel.takesTime ? heap.blocksPassedToAllocate(size) : 0;
  const take = (): Address => heap.allocate(size, purpose);
  const address = kernel.firmware ? yield* kernel.firmware.allocate(size, take) : take();
  kernel.charge(cost.allocate);
  kernel.charge(cost.allocatePassesBlock, passed);
  if (address !== 0) kernel.charge(cost.allocated);
  yield* resumeScheduler(kernel);
  if (address === 0 && kernel.hooks.mallocFailed) {
    const { context } = kernel.cpu;
    const { line } = context;
    yield* codeOf(kernel.hooks.mallocFailed(), 'the malloc-failed hook');
    context.line = line;
  }
  return address;
}

/** `vPortFree`. */
export function* free(kernel: Kernel, address: Address): Steps {
  if (address === 0) return;
  kernel.suspendAll();
  const { heap, cost } = kernel;
  kernel.charge(cost.free);
  if (kernel.takesTime) kernel.charge(cost.freePassesBlock, heap.blocksPassedToFree(address));
  if (kernel.firmware) yield* kernel.firmware.free(address, () => heap.free(address));
  else heap.free(address);
  yield* resumeScheduler(kernel);
}

/** Memory for an object, from wherever it is to be stored. 0 if there is none. */
export function* allocateStorage(
  kernel: Kernel,
  storage: Storage,
  size: number,
  purpose: string,
): Steps<Address> {
  if (storage === 'heap') return yield* allocate(kernel, size, purpose);
  kernel.require('supportStaticAllocation');
  return kernel.heap.statics.reserve(size, purpose);
}

export function* freeStorage(kernel: Kernel, storage: Storage, region: Region): Steps {
  if (storage === 'heap') yield* free(kernel, region.address);
  else kernel.heap.statics.release(region);
}
