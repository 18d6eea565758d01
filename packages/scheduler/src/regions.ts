import type { MemoryRegion } from '@rtos/core';
import { invalidArgument, wholeNumber } from './faults';
import type { Kernel } from './kernel';

/** A caller's list of regions, whose shape is the same on every port. */
export function checkedRegions(
  { cpu: { callName } }: Kernel,
  regions: readonly MemoryRegion[],
): MemoryRegion[] {
  if (!Array.isArray(regions) || regions.some((region) => typeof region !== 'object' || region === null)) {
    throw invalidArgument(
      `${callName} was given regions that are no list.`,
      'Give a list of { address, size, access }.',
    );
  }
  return regions.map(({ address, size, access }) => ({
    address: wholeNumber(callName, "a region's address", address),
    size: wholeNumber(callName, "a region's size", size),
    access,
  }));
}
