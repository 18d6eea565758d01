import type { Address, Width } from './address';

const ALIAS_OFFSET = 0x0200_0000;
const ALIAS_SIZE = 0x0200_0000;

/** The bit that a word of an alias stands for, in the access of the same width that holds it. */
export interface AliasedBit {
  readonly address: Address;
  readonly bit: number;
}

/** Each bit of the megabyte at one of `bases` has a word of its own, from 32 MiB above it. */
export function aliasedBit(bases: readonly Address[], alias: Address, width: Width): AliasedBit | undefined {
  for (const base of bases) {
    const offset = alias - base - ALIAS_OFFSET;
    if (offset < 0 || offset >= ALIAS_SIZE) continue;
    const bitNumber = offset >>> 2;
    return { address: base + ((bitNumber >>> 3) & -width), bit: bitNumber % (8 * width) };
  }
  return undefined;
}
