/** From `start` up to, but not including, `end`. */
export interface AddressRange {
  readonly start: number;
  readonly end: number;
}

export function covers(ranges: readonly AddressRange[], address: number): boolean {
  return ranges.some(({ start, end }) => start <= address && address < end);
}

/** The index of the last of the sorted `starts` that is at or below `address`, or -1. */
export function lastAtOrBelow(starts: ArrayLike<number>, address: number): number {
  let [low, high] = [0, starts.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((starts[middle] ?? 0) <= address) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Finds what covers an address. Of ranges that overlap, the last to start wins, and then the first given. */
export class RangeIndex<T extends AddressRange> {
  readonly #ranges: T[];
  readonly #starts: number[];
  /** The highest end among each range and those before it, which tells when to stop looking back. */
  readonly #reach: number[];

  constructor(ranges: readonly T[]) {
    this.#ranges = ranges.toReversed().sort((a, b) => a.start - b.start);
    this.#starts = this.#ranges.map(({ start }) => start);
    let reach = 0;
    this.#reach = this.#ranges.map(({ end }) => (reach = Math.max(reach, end)));
  }

  at(address: number): T | undefined {
    for (
      let index = lastAtOrBelow(this.#starts, address);
      (this.#reach[index] ?? -Infinity) > address;
      index--
    ) {
      const range = this.#ranges[index];
      if (range && address < range.end) return range;
    }
    return undefined;
  }
}
