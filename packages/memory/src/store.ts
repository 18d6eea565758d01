// A chip's flash and RAM lie in one WebAssembly memory, so that translated instructions reach them directly. Such a memory
// cannot grow without cutting off every view of it, so its banks are fixed when it is made. Pages cost nothing until touched.

import { formatRegion, type Region } from './address';

/** A stretch of a chip's memory. The program cannot write to `flash`. */
export interface Bank extends Region {
  readonly kind: 'flash' | 'ram';
}

/** A bank, and where its first byte lies in the store. */
export interface PlacedBank extends Bank {
  readonly offset: number;
}

const PAGE_BYTES = 0x1_0000;
const MOST_BYTES = 0x3000_0000;
const WORKSPACE_BYTES = 0x20_0000;

/** Sorts the banks, and makes one of those of a kind that touch. */
function join(banks: readonly Bank[]): Bank[] {
  const joined: Bank[] = [];
  for (const bank of banks.filter(({ size }) => size > 0).sort((a, b) => a.address - b.address)) {
    if (bank.address < 0 || bank.address + bank.size > 2 ** 32)
      throw new RangeError(`The ${bank.kind} at ${formatRegion(bank)} is outside the address space.`);
    const last = joined.at(-1);
    const lastEnd = last === undefined ? -1 : last.address + last.size;
    if (last?.kind === bank.kind && bank.address <= lastEnd)
      joined[joined.length - 1] = {
        ...last,
        size: Math.max(lastEnd, bank.address + bank.size) - last.address,
      };
    else if (last !== undefined && bank.address < lastEnd)
      throw new RangeError(
        `The ${bank.kind} at ${formatRegion(bank)} overlaps the ${last.kind} at ${formatRegion(last)}.`,
      );
    else joined.push(bank);
  }
  return joined;
}

/** The bytes of all banks. Below them is a workspace for the processor, and above them a shadow byte for each. */
export class Store {
  readonly banks: readonly PlacedBank[];
  readonly workspaceBytes: number = WORKSPACE_BYTES;
  /** From a byte to its shadow. */
  readonly shadowDistance: number;
  readonly wasm: WebAssembly.Memory;

  constructor(banks: readonly Bank[]) {
    let end = WORKSPACE_BYTES;
    this.banks = join(banks).map(({ address, size, kind }) => {
      const offset = Math.ceil(end / 8) * 8 + (address % 8);
      end = offset + size;
      return { address, size, kind, offset };
    });
    this.shadowDistance = Math.ceil((end - WORKSPACE_BYTES) / 8) * 8;
    if (this.shadowDistance > MOST_BYTES)
      throw new RangeError(`Flash and RAM together may not be larger than ${MOST_BYTES >>> 20} MiB.`);
    const pages = Math.ceil((end + this.shadowDistance) / PAGE_BYTES);
    this.wasm = new WebAssembly.Memory({ initial: pages, maximum: pages });
  }
}
