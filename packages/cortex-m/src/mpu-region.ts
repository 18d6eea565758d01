import type { Address, Explanation, MemoryAccess, ProtectedRegion } from '@rtos/core';
import { formatAddress, formatRegion } from '@rtos/memory';

const RASR_ENABLE = 1 << 0;
const RASR_XN = 1 << 28;
/** A smaller region has no subregions. */
const SMALLEST_DIVIDED_BYTES = 256;

/** By the AP field: what privileged code may do, and what unprivileged code may. 4 is reserved. */
const RIGHTS: readonly (readonly [privileged: 'rw' | 'r' | '', unprivileged: 'rw' | 'r' | ''])[] = [
  ['', ''],
  ['rw', ''],
  ['rw', 'r'],
  ['rw', 'rw'],
  ['', ''],
  ['r', ''],
  ['r', 'r'],
  ['r', 'r'],
];

/** What a region's two registers come to, if it is enabled. The hardware ignores the bits of the base below the size. */
export function decodeRegion(number: number, rbar: Address, rasr: number): ProtectedRegion | undefined {
  const sizeField = (rasr >>> 1) & 0x1f;
  if (!(rasr & RASR_ENABLE) || sizeField === 0) return undefined;
  const size = 2 ** (sizeField + 1);
  const [privileged = '', unprivileged = ''] = RIGHTS[(rasr >>> 24) & 7] ?? [];
  const withExecute = (rights: string): string => (rights && !(rasr & RASR_XN) ? `${rights}x` : rights);
  return {
    number,
    address: rbar - (rbar % size),
    size,
    disabledSubregions: size < SMALLEST_DIVIDED_BYTES ? 0 : (rasr >>> 8) & 0xff,
    privileged: withExecute(privileged),
    unprivileged: withExecute(unprivileged),
  };
}

export function covers(
  { address: base, size, disabledSubregions }: ProtectedRegion,
  address: Address,
): boolean {
  const offset = address - base;
  return offset >= 0 && offset < size && !(disabledSubregions & (1 << ((8 * offset) / size)));
}

const LETTERS: Readonly<Record<MemoryAccess, string>> = { read: 'r', write: 'w', execute: 'x' };

export function grants(region: ProtectedRegion, access: MemoryAccess, isPrivileged: boolean): boolean {
  return (isPrivileged ? region.privileged : region.unprivileged).includes(LETTERS[access]);
}

export function explainMisalignment({ number, address, size }: ProtectedRegion, base: Address): Explanation {
  return {
    message:
      `The MPU's region ${number} has ${size} bytes, and its base, ${formatAddress(base)}, is not a multiple of that. ` +
      `What it really covers is ${formatRegion({ address, size })}, which starts and ends ${base - address} bytes too low.`,
    fix: `Align it to ${size}, or make it of smaller regions.`,
    numbers: { address: base, bytes: size, coveredAddress: address, coveredBytes: size },
  };
}
