import { mix } from '../random';
import type { Target } from './dimension';

const SLOTS = 1 << 20;

export interface Shard {
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
}

/**
 * Counts how often each two targets have been tried together. Hitting one window of a race may show nothing at all,
 * so the only way to hit both is to go through the pairs, and not to repeat any.
 */
export class PairCoverage {
  /** By hash. A collision only makes a pair wait longer for its turn. */
  private readonly tries = new Uint8ClampedArray(SLOTS);

  constructor(private readonly shard: Shard) {}

  /** How much a run at these targets would add. */
  worthOf(targets: readonly Target[]): number {
    const { index, count } = this.shard;
    let worth = 0;
    forEachPair(targets, (slot, weight) => {
      const leftToOthers = slot % count === index - 1 ? 0 : 1;
      worth += weight / (1 + leftToOthers + (this.tries[slot] as number)) ** 3;
    });
    return worth;
  }

  add(targets: readonly Target[]): void {
    forEachPair(targets, (slot) => (this.tries[slot] as number)++);
  }
}

/** Each target is also paired with itself, so that those never tried at all come first. */
function forEachPair(targets: readonly Target[], visit: (slot: number, weight: number) => void): void {
  targets.forEach((one, index) => {
    for (const other of targets.slice(index))
      visit(mix(one.id ^ other.id, one.id + other.id) % SLOTS, one.weight * other.weight);
  });
}
