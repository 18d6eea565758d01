import type { Cycles } from '@rtos/core';
import type { ActorState } from './actors';

const SLICES_KEPT = 512;

export interface Share {
  readonly runner: ActorState;
  readonly cycles: Cycles;
}

/** Who had the processor lately, so that a finding can say where the time went. */
export class History {
  private readonly runners: ActorState[] = [];
  private readonly starts: Cycles[] = [];
  private newest: number = -1;
  private last: ActorState | undefined = undefined;

  add(runner: ActorState, from: Cycles): void {
    if (runner === this.last) return;
    this.last = runner;
    this.newest = (this.newest + 1) % SLICES_KEPT;
    this.runners[this.newest] = runner;
    this.starts[this.newest] = from;
  }

  /**
   * Each runner's time in a stretch, the largest first. Namesakes count as one, under the latest. The start of a long
   * and busy stretch is forgotten.
   */
  shares(from: Cycles, to: Cycles): Share[] {
    const totals = new Map<string, Share>();
    let end = to;
    for (let age = 0; age < this.runners.length && end > from; age++) {
      const index = (this.newest - age + SLICES_KEPT) % SLICES_KEPT;
      const start = Math.max(from, this.starts[index] as Cycles);
      if (start >= end) continue;
      const ran = this.runners[index] as ActorState;
      const { runner, cycles } = totals.get(ran.label) ?? { runner: ran, cycles: 0 };
      totals.set(ran.label, { runner, cycles: cycles + end - start });
      end = start;
    }
    return [...totals.values()].sort((a, b) => b.cycles - a.cycles);
  }
}

export function totalOf(shares: readonly Share[]): Cycles {
  return shares.reduce((sum, { cycles }) => sum + cycles, 0);
}
