import { type Address, type Heap, isFault } from '@rtos/core';
import { FREE, type Operations } from '../log/allocation-log';

/** Is told of each allocation and free, with its index among the operations. */
export interface Listener {
  /** `address` is 0 for a failure. Returning false ends the playing. */
  allocated(address: Address, index: number): boolean;
  /** Called while the block is still allocated. */
  freeing?(address: Address): void;
}

/** Whether a fresh heap takes memory back. It is used up by the asking. */
export function canFree(heap: Heap): boolean {
  try {
    heap.free(heap.allocate(1));
    return true;
  } catch (error) {
    if (isFault(error) && error.code === 'heap-1-free') return false;
    throw error;
  }
}

/** Plays a log on a heap, and says whether it reached the end. A block that could not be allocated is not freed. */
export function play(
  { slots, sizes, slotCount }: Operations,
  heap: Heap,
  frees: boolean,
  listener: Listener,
): boolean {
  const addresses = new Array<Address>(slotCount).fill(0);
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index] ?? 0;
    const size = sizes[index] ?? 0;
    const address = addresses[slot] ?? 0;
    if (size > 0) {
      const allocated = (addresses[slot] = heap.allocate(size));
      if (!listener.allocated(allocated, index)) return false;
    } else if (size === FREE && address !== 0) {
      addresses[slot] = 0;
      if (!frees) continue;
      listener.freeing?.(address);
      heap.free(address);
    }
  }
  return true;
}
