import type { Address } from '@rtos/core';
import { wordOf } from './bus';
import type { Outcome, Trials } from './poll-trials';

const MOST_REGISTERS = 4;
const RANKS: Readonly<Record<Outcome['ending'], number>> = {
  stays: 0,
  error: 1,
  'failure-returned': 2,
  'goes-on': 3,
};
const BEST = RANKS['goes-on'];
/** A bit that both 16-bit and 32-bit timers have, above any usual wait. */
const HIGH_COUNT_BIT = 14;
const BITS = Array.from({ length: 32 }, (_, bit) => bit);

/** The bits of a register that end a loop. */
export interface Answer {
  readonly address: Address;
  readonly mask: number;
  readonly value: number;
}

export interface Solution extends Answer {
  readonly outcome: Outcome;
}

export const applied = (word: number, { mask, value }: Answer): number => ((word & ~mask) | value) >>> 0;

/** One bit ends nearly every wait. The fields that report a choice, such as a clock's source, take two or three. */
function flipsOf(word: number): number[][] {
  const shifted = (pattern: number): number[] => BITS.map((bit) => (pattern << bit) >>> 0);
  return [shifted(1), [0b11, 0b101, 0b111, 0b110].flatMap(shifted), [~word >>> 0, word]];
}

/** Finds values that end a waiting loop. Of several, it takes the first that leads to neither an error nor a failed call. */
export class Solver {
  readonly registers: readonly Address[];

  constructor(
    private readonly trials: Trials,
    private readonly waiting: Outcome,
    private readonly read: (address: Address) => number,
    canChange: (address: Address) => boolean,
  ) {
    const polled = new Set(waiting.accesses.map(({ address }) => wordOf(address)));
    this.registers = [...polled].filter(canChange).slice(0, MOST_REGISTERS);
  }

  /** `earlier` are answers that ended this loop before. */
  solve(earlier: readonly Solution[]): Solution | undefined {
    for (const answer of earlier) {
      const again = this.try(answer);
      if (again.outcome.ending === answer.outcome.ending) return again;
    }
    let best: Solution | undefined;
    const rankOf = (solution: Solution | undefined): number =>
      solution ? RANKS[solution.outcome.ending] : 0;
    for (const stage of [0, 1, 2]) {
      for (const address of this.registers) {
        for (const mask of flipsOf(this.read(address))[stage] as number[]) {
          const solution = this.flip(address, mask);
          if (rankOf(solution) > rankOf(best)) best = solution;
          if (rankOf(best) === BEST) return best;
        }
      }
      if (rankOf(best) > RANKS.error) break;
    }
    return best;
  }

  /**
   * Whether the loop waits for its register to grow: every bit from some place up ends it, and the lowest does not. An outer
   * loop may come straight back to it, so a longer way round counts as an end.
   */
  waitsForCount(): boolean {
    const [address] = this.registers;
    if (address === undefined || this.registers.length > 1) return false;
    const ends = (bit: number): boolean => {
      const { ending, length } = this.flip(address, 2 ** bit).outcome;
      return ending !== 'stays' || length !== this.waiting.length;
    };
    const lowest = ends(0) || !ends(HIGH_COUNT_BIT) ? undefined : BITS.find(ends);
    return lowest !== undefined && BITS.slice(lowest, Math.max(lowest + 4, 15)).every(ends);
  }

  private flip(address: Address, mask: number): Solution {
    return this.try({ address, mask, value: (~this.read(address) & mask) >>> 0 });
  }

  private try({ address, mask, value }: Answer): Solution {
    const word = applied(this.read(address), { address, mask, value });
    return {
      address,
      mask,
      value,
      outcome: this.trials.run(new Map([[address, word]]), this.waiting.returns),
    };
  }
}
