import { type Address, Fault, type Region } from '@rtos/core';
import { formatAddress } from '@rtos/memory';

/** `reusedBy` is the live allocation that has since been placed over the address. */
export function doubleFree(address: Address, reusedBy?: Address): Fault {
  const reuse =
    reusedBy === undefined ? '' : ` Its bytes now belong to the allocation at ${formatAddress(reusedBy)}.`;
  return new Fault('double-free', {
    message: `vPortFree was given ${formatAddress(address)}, which has already been freed.${reuse}`,
    fix: 'Free each block once, and set the pointer to NULL when you do.',
    numbers: { address },
  });
}

/** `holder` is the live allocation whose block holds the address. */
export function invalidFree(address: Address, regions: readonly Region[], holder?: Address): Fault {
  const given = Number.isSafeInteger(address) && address > 0 ? formatAddress(address) : String(address);
  return new Fault('invalid-free', {
    message: `vPortFree was given ${given}, which ${whereItLies(address, regions, holder)}.`,
    fix: 'Pass exactly the pointer that pvPortMalloc returned.',
    numbers: { address },
  });
}

function whereItLies(address: Address, regions: readonly Region[], holder?: Address): string {
  if (holder !== undefined) {
    const side = address > holder ? 'into' : 'before';
    const distance = Math.abs(address - holder);
    return `lies ${distance} ${distance === 1 ? 'byte' : 'bytes'} ${side} the allocation at ${formatAddress(holder)}`;
  }
  return regions.some((region) => contains(region, address))
    ? 'is in the heap but was never returned by pvPortMalloc'
    : 'is outside the heap, so pvPortMalloc never returned it';
}

export function contains(region: Region, address: Address): boolean {
  return address >= region.address && address < region.address + region.size;
}

/** `below` is the part of a live allocation that its owner may write, where one ends at the header. */
export function overwrittenHeader(header: Address, owner: string, below?: Region): Fault {
  const suspect =
    below === undefined
      ? ''
      : ` It lies just after the allocation at ${formatAddress(below.address)}, which has room for ${below.size} bytes.`;
  return new Fault('heap-corrupted', {
    message: `The header of ${owner}, at ${formatAddress(header)}, has been overwritten.${suspect}`,
    fix:
      below === undefined
        ? 'Look for a write before the start of an allocation, or through a pointer that was freed.'
        : 'Look for a write past the end of that allocation, or before the start of the next.',
    numbers: below === undefined ? { header } : { header, suspect: below.address, suspectBytes: below.size },
  });
}

export function notASize(call: string, value: number): Fault {
  return new Fault('invalid-argument', {
    message: `${call} was given ${String(value)}, which is not a size.`,
    fix: 'Give a whole number from 0 up.',
  });
}
