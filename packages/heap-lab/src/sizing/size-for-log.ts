import { ARM_LAYOUT, type Heap, type HeapScheme, type Layout } from '@rtos/core';
import { type AllocationLog, FREE, type Operations } from '../log/allocation-log';
import { canFree, play } from '../replay/player';
import { type HeapSize, smallestSize } from './smallest-size';
import { largestHeapFor, trialsFor } from './bounds';

/** What one scheme needs for a log. */
export interface LogSizing {
  readonly scheme: string;
  /** Null if no heap that the model can hold is enough. */
  readonly size: HeapSize | null;
  /** The log frees and the scheme cannot, so the size holds only once the frees are taken out of the firmware. */
  readonly ignoredFrees: boolean;
}

/** Finds the smallest `configTOTAL_HEAP_SIZE` with which every allocation of a log succeeds. */
export function sizeForLog(
  log: AllocationLog,
  scheme: HeapScheme,
  { layout = ARM_LAYOUT }: { readonly layout?: Layout } = {},
): LogSizing {
  const { summary, operations } = log;
  const probe = scheme.create({ layout });
  const frees = canFree(probe);
  const untilFailure = { allocated: (address: number) => address !== 0 };
  const size = smallestSize(
    (totalSize) => play(operations, scheme.create({ totalSize, layout }), frees, untilFailure),
    {
      atLeast: peakDemandOf(operations, probe, frees),
      atMost: largestHeapFor(layout),
      step: layout.alignment,
      trials: trialsFor(operations.slots.length),
    },
  );
  return { scheme: scheme.name, size, ignoredFrees: !frees && summary.frees > 0 };
}

/** The most bytes that are live at once, with their headers and padding. */
function peakDemandOf({ slots, sizes, slotCount }: Operations, heap: Heap, frees: boolean): number {
  const held = new Float64Array(slotCount);
  let demand = 0;
  let peak = 0;
  slots.forEach((slot, index) => {
    const size = sizes[index] ?? 0;
    if (size !== FREE) demand += held[slot] = heap.blockSizeFor(size);
    else if (frees) demand -= held[slot] ?? 0;
    peak = Math.max(peak, demand);
  });
  return peak;
}
