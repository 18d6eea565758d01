import type { Address } from '@rtos/core';
import type { ElfFile } from '@rtos/elf';

const BRANCH_TO_ITSELF = 0xe7fe;
const BRANCH_BACK_ONE = 0xe7fd;
const BRANCH_BACK_TWO = 0xe7fc;
const NOP = 0xbf00;
const MOV_R8_R8 = 0x46c0;

const isNop = (halfword: number): boolean => halfword === NOP || halfword === MOV_R8_R8;

/** The branch of each `for (;;) {}`. Data that looks like one does no harm, as it is never run. */
export function deadLoopsOf({ segments }: ElfFile): Set<Address> {
  const found = new Set<Address>();
  for (const { runAddress, bytes } of segments) {
    const halfwordAt = (offset: number): number => (bytes[offset] ?? 0) | ((bytes[offset + 1] ?? 0) << 8);
    for (let offset = 0; offset < bytes.length; offset += 2) {
      if (bytes[offset + 1] !== BRANCH_TO_ITSELF >> 8) continue;
      const branch = halfwordAt(offset);
      const isDead =
        branch === BRANCH_TO_ITSELF ||
        (isNop(halfwordAt(offset - 2)) &&
          (branch === BRANCH_BACK_ONE || (branch === BRANCH_BACK_TWO && isNop(halfwordAt(offset - 4)))));
      if (isDead) found.add(runAddress + offset);
    }
  }
  return found;
}
