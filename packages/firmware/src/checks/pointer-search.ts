import type { Address, Region } from '@rtos/core';
import { contains, endOf } from '../image/memory-map';
import type { Machine } from '../machine/machine';

/** Visits every word in `region`, aligned or not, as packed structures and byte streams hold pointers too. */
export function forEachWord(
  { memory }: Machine,
  region: Region,
  visit: (word: number, address: Address) => void,
  step: 1 | 4 = 1,
): void {
  if (region.size < 4 || memory.kindAt(region.address, region.size) === undefined) return;
  const bytes = memory.bytes(region.address, region.size);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let offset = 0; offset + 4 <= bytes.length; offset += step) {
    const word = view.getUint32(offset, true);
    if (word !== 0) visit(word, region.address + offset);
  }
}

/** Where the variables are. Keil and IAR mark some such sections as neither writable nor in the file. */
export function variableRegions({ elf, memory }: Machine): Region[] {
  return elf.sections
    .filter(
      ({ allocated, address, sizeBytes }) =>
        allocated && sizeBytes > 0 && memory.kindAt(address, sizeBytes) === 'ram',
    )
    .map(({ address, sizeBytes: size }) => ({ address, size }));
}

export function without(regions: readonly Region[], holes: readonly Region[]): Region[] {
  return holes.reduce<Region[]>(
    (rest, hole) =>
      rest.flatMap((region) => {
        if (!contains(region, hole.address) && !contains(hole, region.address)) return region;
        const sides = [
          { address: region.address, size: hole.address - region.address },
          { address: endOf(hole), size: endOf(region) - endOf(hole) },
        ];
        return sides.filter(({ size }) => size > 0);
      }),
    [...regions],
  );
}
