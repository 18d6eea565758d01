import type { Address } from '@rtos/memory';
import { type Banks, WATCHED_READ, WATCHED_WRITE } from './banks';

/** Called after a load and before a store, once for each word of a multiple transfer. */
export type AccessListener = (address: Address, size: number, isWrite: boolean, value: number) => void;

/** A set of bytes of flash and RAM, whose loads or stores a listener hears of. All others stay at full speed. */
export interface Watch {
  add(address: Address, size: number, what: 'read' | 'write' | 'access'): void;
  remove(address: Address, size: number): void;
  close(): void;
}

interface Entry {
  readonly listener: AccessListener;
  /** This watch's own shadow, by offset. The banks' is the union of them all. */
  readonly marks: Uint8Array;
}

const BITS = { read: WATCHED_READ, write: WATCHED_WRITE, access: WATCHED_READ | WATCHED_WRITE };

export class Watches {
  /** Translated code takes constants from flash without loading them, so it must know when this changes. */
  flashChanges = 0;

  private entries: readonly Entry[] = [];

  constructor(private readonly banks: Banks) {}

  open(listener: AccessListener): Watch {
    const entry = { listener, marks: new Uint8Array(this.banks.shadow.length) };
    this.entries = [...this.entries, entry];
    let [lowest, highest] = [Infinity, 0];
    return {
      add: (address, size, what) => {
        [lowest, highest] = [Math.min(lowest, address), Math.max(highest, address + size)];
        this.add(entry, address, size, BITS[what]);
      },
      remove: (address, size) => this.remove(entry, address, size),
      close: () => {
        if (lowest < highest) this.remove(entry, lowest, highest - lowest);
        this.entries = this.entries.filter((each) => each !== entry);
      },
    };
  }

  report(address: Address, offset: number, size: number, isWrite: boolean, value: number): void {
    for (const { listener, marks } of this.entries) {
      let bits = 0;
      for (let index = 0; index < size; index++) bits |= marks[offset + index] as number;
      if (bits & (isWrite ? WATCHED_WRITE : WATCHED_READ)) listener(address, size, isWrite, value);
    }
  }

  /** Calls `action` with the offsets at which a stretch of addresses begins and ends in each bank. */
  private inBanks(
    address: Address,
    size: number,
    action: (start: number, end: number, isFlash: boolean) => void,
  ): void {
    for (const bank of this.banks.all) {
      const start = bank.offset + Math.max(address - bank.address, 0);
      const end = bank.offset + Math.min(address + size - bank.address, bank.size);
      if (start < end) action(start, end, bank.isFlash);
    }
  }

  private add({ marks }: Entry, address: Address, size: number, bits: number): void {
    const { shadow } = this.banks;
    this.inBanks(address, size, (start, end, isFlash) => {
      let added = 0;
      for (let offset = start; offset < end; offset++) {
        added |= bits & ~(shadow[offset] as number);
        marks[offset] = (marks[offset] as number) | bits;
        shadow[offset] = (shadow[offset] as number) | bits;
      }
      this.banks.shadowBitsInUse |= bits;
      if (isFlash && added & WATCHED_READ) this.flashChanges++;
    });
  }

  private remove({ marks }: Entry, address: Address, size: number): void {
    this.inBanks(address, size, (start, end) => {
      for (let offset = start; offset < end; offset++) {
        if (marks[offset] === 0) continue;
        marks[offset] = 0;
        let union = 0;
        for (const each of this.entries) union |= each.marks[offset] as number;
        this.banks.mark(offset, BITS.access, union);
      }
    });
  }
}
