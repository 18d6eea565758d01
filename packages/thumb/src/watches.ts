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
        this.change(entry, address, size, BITS[what]);
      },
      remove: (address, size) => this.change(entry, address, size, 0),
      close: () => {
        this.change(entry, lowest, highest - lowest, 0);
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

  /** Adds `bits` to an entry's marks, or with none clears them. */
  private change({ marks }: Entry, address: Address, size: number, bits: number): void {
    for (const bank of this.banks.all) {
      const start = bank.offset + Math.max(address - bank.address, 0);
      const end = bank.offset + Math.min(address + size - bank.address, bank.size);

      for (let offset = start; offset < end; offset++) {
        const before = marks[offset] as number;
        const after = bits && before | bits;
        if (after === before) continue;
        marks[offset] = after;
        if (bank.isFlash && bits & WATCHED_READ) this.flashChanges++;
        let union = 0;
        for (const each of this.entries) union |= each.marks[offset] as number;
        this.banks.mark(offset, BITS.access, union);
      }
    }
  }
}
