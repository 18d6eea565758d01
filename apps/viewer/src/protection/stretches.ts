import type { ProtectedRegion, Region } from '@rtos/core';

/** Addresses for which one region decides, or none does. */
export interface Stretch extends Region {
  readonly region: ProtectedRegion | undefined;
}

const ADDRESS_SPACE_BYTES = 2 ** 32;
const SUBREGIONS = [0, 1, 2, 3, 4, 5, 6, 7];

function coveredBy(region: ProtectedRegion): Stretch[] {
  const size = region.size / SUBREGIONS.length;
  return SUBREGIONS.filter((index) => !(region.disabledSubregions & (1 << index))).map((index) => ({
    address: region.address + index * size,
    size,
    region,
  }));
}

/** The whole address space, in order, as the overlaps and subregions come out. */
export function stretchesOf(regions: readonly ProtectedRegion[]): Stretch[] {
  const covered = regions.toSorted((a, b) => b.number - a.number).flatMap(coveredBy);
  const edges = [
    0,
    ADDRESS_SPACE_BYTES,
    ...covered.flatMap(({ address, size }) => [address, address + size]),
  ];
  const starts = [...new Set(edges)]
    .sort((a, b) => a - b)
    .slice(0, -1)
    .map((start) => ({
      address: start,
      region: covered.find(({ address, size }) => start >= address && start < address + size)?.region,
    }))
    .filter(({ region }, index, all) => index === 0 || region !== all[index - 1]?.region);
  return starts.map((start, index) => ({
    ...start,
    size: (starts[index + 1]?.address ?? ADDRESS_SPACE_BYTES) - start.address,
  }));
}
