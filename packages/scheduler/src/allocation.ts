import type { Address, Region, Steps } from '@rtos/core';
import { codeOf } from './faults';
import type { Kernel } from './kernel';
import type { Storage } from './kernel-object';

/** `pvPortMalloc`. Resuming the scheduler afterwards can switch tasks. */
export function* allocate(kernel: Kernel, size: number, purpose: string): Steps<Address> {
  kernel.suspendAll();
  const address = kernel.heap.allocate(size, purpose);
  kernel.resumeAll();
  if (kernel.preempted) yield;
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
  kernel.heap.free(address);
  kernel.resumeAll();
  if (kernel.preempted) yield;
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
  return kernel.heap.reserveStatic(size);
}

export function* freeStorage(kernel: Kernel, storage: Storage, region: Region): Steps {
  if (storage === 'heap') yield* free(kernel, region.address);
  else kernel.heap.releaseStatic(region);
}
