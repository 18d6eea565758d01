import { BUSY_WORDS } from '../layout';
import type { Assembler, Value } from './assembler';

/** What is certain at a place in a translation. Where paths meet, nothing is. */
export interface Known {
  /** By word. */
  readonly constants: readonly (Value | undefined)[];
  readonly isFpuReady: boolean;
  /** Cycles that have yet to be taken from the budget. */
  readonly owedCycles: number;
}

export const NOTHING_KNOWN: Known = { constants: [], isFpuReady: false, owedCycles: 0 };

/** The core's state during a translation: the busy words in locals, and the others where they always are. */
export class HeldWords {
  private readonly locals = new Map<number, Value>();
  private readonly changed = new Set<number>();

  constructor(private readonly code: Assembler) {}

  get(word: number): Value {
    if (word >= BUSY_WORDS) return this.code.load('i32.load', 4 * word);
    const local = this.locals.get(word) ?? this.code.newLocal();
    this.locals.set(word, local);
    return local;
  }

  /** All at once, since one may be another's old value. */
  set(writes: ReadonlyMap<number, Value>): void {
    const pending: Value[] = [];
    for (const [word, value] of writes)
      if (word >= BUSY_WORDS) this.code.store('i32.store', 4 * word, value);
      else {
        this.code.push(value);
        pending.unshift(this.get(word));
        this.changed.add(word);
      }
    for (const local of pending) this.code.popInto(local);
  }

  loadLocals(): void {
    for (const [word, local] of this.locals) this.code.assign(local, this.code.load('i32.load', 4 * word));
  }

  storeLocals(): void {
    for (const word of this.changed) this.code.store('i32.store', 4 * word, this.get(word));
  }
}
