import type { Cycles, Region } from '@rtos/core';
import { bytesIn, largestOf } from '../state/heap-ledger';
import type { RunState } from '../state/run-state';
import type { Collector } from './collector';

export function collectHeap({ heap }: RunState): Collector<'heap'> {
  const counts = { allocations: 0, frees: 0, failures: 0 };
  let blocks: readonly Region[] | undefined;
  let minimumFreeBytes = Infinity;
  let minimumFreeAt = 0;

  function note(
    { freeBlocks, at }: { freeBlocks: readonly Region[]; at: Cycles },
    count?: keyof typeof counts,
  ): void {
    if (count) counts[count]++;
    blocks = freeBlocks;
    const freeBytes = bytesIn(freeBlocks);
    if (freeBytes >= minimumFreeBytes) return;
    minimumFreeBytes = freeBytes;
    minimumFreeAt = at;
  }

  return {
    on: {
      heapCreated: (event) => {
        // heap_5 may be told its regions later.
        minimumFreeBytes = Infinity;
        note(event);
      },
      heapCleared: note,
      allocated: (event) => note(event, 'allocations'),
      freed: (event) => note(event, 'frees'),
      allocationFailed: (event) => note(event, 'failures'),
    },
    read: () => ({
      heap: blocks && {
        name: heap.name,
        totalBytes: bytesIn(heap.regions),
        freeBytes: bytesIn(blocks),
        largestFreeBlockBytes: largestOf(blocks),
        ...{ minimumFreeBytes, minimumFreeAt, ...counts },
      },
    }),
  };
}
