/** Scrambles whole numbers into 32 bits. */
export function mix(...values: readonly number[]): number {
  let state = 0x9e3779b9;
  for (const value of values) {
    state = Math.imul(state ^ value, 0x85ebca6b) + Math.floor(value / 2 ** 32);
    state = Math.imul(state ^ (state >>> 15), 0xc2b2ae35);
    state ^= state >>> 13;
  }
  return state >>> 0;
}

/** A seeded stream of choices. */
export class Random {
  private draws: number = 0;

  constructor(private readonly seed: number) {}

  nextSeed(): number {
    return mix(this.seed, this.draws++);
  }

  /** From 0 up to, but never, 1. */
  fraction(): number {
    return this.nextSeed() / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }
}
