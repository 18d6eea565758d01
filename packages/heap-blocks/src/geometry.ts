import { alignDown, alignUp, type Layout, type Region } from '@rtos/core';

/** `xHeapStructSize`: a link and a size, padded to the alignment. */
export function headerSizeOf({ pointerSize, alignment }: Layout): number {
  return alignUp(2 * pointerSize, alignment);
}

/**
 * What heap_1 and heap_2 use of their array (`configADJUSTED_HEAP_SIZE`). They give up one whole unit of alignment,
 * even where the array is aligned already.
 */
export function adjustedPartOf(array: Region, { alignment }: Layout): Region {
  return { address: alignUp(array.address, alignment), size: Math.max(0, array.size - alignment) };
}

/** What heap_4 and heap_5 use of a region: from its first aligned byte up to the end marker. */
export function partBeforeMarkerOf(region: Region, layout: Layout): Region {
  const address = alignUp(region.address, layout.alignment);
  const marker = alignDown(region.address + region.size - headerSizeOf(layout), layout.alignment);
  return { address, size: Math.max(0, marker - address) };
}
