import type { Address } from '@rtos/core';
import { type Device, UnmappedAddressError } from '@rtos/memory';
import type { Image } from '../image/image';
import { contains, SRAM } from '../image/memory-map';
import type { ChipMemory } from '../machine/chip-memory';

const PAGE_BYTES = 1024;
/** Room for a frame buffer in external memory. Later pages read as zero. */
const MOST_PAGES = 64 * 1024;
/** How much of flash a chip shows at address 0, as far as a null pointer is likely to reach. */
const BOOT_ALIAS_BYTES = 0x1_0000;

/** Bits that a board decides, whatever is written. */
interface Pin {
  readonly mask: number;
  readonly value: number;
  /** Those of them that it changes by itself, so that a loop may well wait for them. */
  readonly changing: number;
}

/** Stands for all that is neither memory nor a known register: words that start at 0, and read back what was written. */
export class Cells implements Device {
  readonly address: Address = 0;
  readonly size: number = 2 ** 32;
  /** Bits that read as 1 whatever is written, by address. */
  forcedBits: ReadonlyMap<Address, number> = new Map();
  readonly pins = new Map<Address, Pin>();
  private readonly pages = new Map<number, Uint32Array>();
  private readonly bootAddress: Address;

  constructor(
    private readonly memory: ChipMemory,
    { reset }: Image,
  ) {
    this.bootAddress = reset.vectorTable ?? 0;
  }

  /** `address` may be that of a byte within a word. */
  pin(address: Address, bits: number, value: number, changes: boolean): void {
    const shift = 8 * (address % 4);
    const mask = bits << shift;
    const word = address - (address % 4);
    const old = this.pins.get(word) ?? { mask: 0, value: 0, changing: 0 };
    this.pins.set(word, {
      mask: old.mask | mask,
      value: (old.value & ~mask) | ((value << shift) & mask),
      changing: old.changing | (changes ? mask : 0),
    });
  }

  readWord(address: Address): number {
    const word = this.unpinnedWord(address);
    const pin = this.pins.size === 0 ? undefined : this.pins.get(address);
    return pin === undefined ? word : ((word & ~pin.mask) | pin.value) >>> 0;
  }

  private unpinnedWord(address: Address): number {
    if (address < BOOT_ALIAS_BYTES) return this.memory.peek(this.bootAddress + address) ?? 0;
    if (contains(SRAM, address)) throw new UnmappedAddressError(address);
    const stored = this.pages.get(Math.floor(address / PAGE_BYTES))?.[(address % PAGE_BYTES) / 4] ?? 0;
    return this.forcedBits.size === 0 ? stored : (stored | (this.forcedBits.get(address) ?? 0)) >>> 0;
  }

  writeWord(address: Address, value: number, laneMask: number = 0xffff_ffff): void {
    const word = (this.readWord(address) & ~laneMask) | value;
    const number = Math.floor(address / PAGE_BYTES);
    if (!this.pages.has(number) && this.pages.size < MOST_PAGES)
      this.pages.set(number, new Uint32Array(PAGE_BYTES / 4));
    const page = this.pages.get(number);
    if (page) page[(address % PAGE_BYTES) / 4] = word;
  }
}
