import type { Address, Memory } from '@rtos/memory';

/** A bank of the memory's store. */
export interface MappedBank {
  readonly address: Address;
  readonly size: number;
  readonly offset: number;
  readonly isFlash: boolean;
  /** A bit that stands for it in a set of banks, or 0 if there were too many. */
  readonly bit: number;
}

/** What a byte's shadow can say: that loads or stores are watched, or that it is part of a decoded instruction in RAM. */
export const [WATCHED_READ, WATCHED_WRITE, CODE] = [1, 2, 4];

/** The same shadow bits for each byte of an access. */
export const acrossBytes = (bits: number, width: number): number =>
  Math.imul(bits, 0x0101_0101 >>> (32 - 8 * width));

/** Flash and RAM, reached directly. */
export class Banks {
  readonly all: readonly MappedBank[];
  readonly wasm: WebAssembly.Memory;
  readonly view: DataView;
  readonly shadowDistance: number;
  /** By a byte's offset. */
  readonly shadow: Uint8Array;
  /** The shadow bits that have ever been set. Translated code does not look for the others. */
  shadowBitsInUse = 0;

  private last: MappedBank;

  constructor({ backing }: Memory) {
    this.all = (backing?.banks ?? []).map(({ address, size, offset, kind }, index) => ({
      address,
      size,
      offset,
      isFlash: kind === 'flash',
      bit: index < 31 ? 1 << index : 0,
    }));
    const [first] = this.all;
    if (backing === undefined || first === undefined)
      throw new RangeError('A core needs a memory that was made with its banks of flash and RAM.');
    this.last = first;
    this.wasm = backing.wasm;
    this.view = new DataView(backing.wasm.buffer);
    this.shadowDistance = backing.shadowDistance;
    this.shadow = new Uint8Array(backing.wasm.buffer, backing.shadowDistance);
  }

  /** The bank that holds all of these bytes. `address` may be signed. */
  at(address: number, size: number): MappedBank | undefined {
    if (((address - this.last.address) >>> 0) + size <= this.last.size) return this.last;
    for (const bank of this.all)
      if (((address - bank.address) >>> 0) + size <= bank.size) return (this.last = bank);
    return undefined;
  }

  /** Extends with zeros, but gives a word as signed. */
  read(offset: number, width: number): number {
    if (width === 4) return this.view.getInt32(offset, true);
    return width === 2 ? this.view.getUint16(offset, true) : this.view.getUint8(offset);
  }

  write(offset: number, value: number, width: number): void {
    if (width === 4) this.view.setInt32(offset, value, true);
    else if (width === 2) this.view.setInt16(offset, value, true);
    else this.view.setInt8(offset, value);
  }

  /** Whether the shadow of any of these bytes has any of `bits`. */
  isMarked(offset: number, width: number, bits: number): boolean {
    if ((this.shadowBitsInUse & bits) === 0) return false;
    return (this.read(offset + this.shadowDistance, width) & acrossBytes(bits, width)) !== 0;
  }

  /** Replaces those of a byte's shadow bits that are in `mask`. */
  mark(offset: number, mask: number, bits: number): void {
    this.shadow[offset] = ((this.shadow[offset] as number) & ~mask) | bits;
    this.shadowBitsInUse |= bits;
  }
}

export const offsetIn = (bank: MappedBank, address: number): number =>
  bank.offset + ((address - bank.address) | 0);
