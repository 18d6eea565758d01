// When thousands of rows share a pixel, these say what to draw there without a look at each.
import type { Cycles } from '@rtos/core';
import { Finder } from './finder';
import type { Series, Spans } from './model';
import { instantsBetween } from './search';

/** How much time some of a lane's spans take up, in any stretch. */
export class Coverage {
  /** `before[n]` is the time that counts in the rows before `n`. */
  private readonly before: Float64Array;
  private readonly starts: Finder;
  private readonly ends: Finder;

  constructor(
    private readonly spans: Spans,
    counts: (row: number) => boolean = () => true,
  ) {
    const { length, start, end } = spans;
    this.starts = new Finder(start);
    this.ends = new Finder(end);
    this.before = new Float64Array(length + 1);
    for (let row = 0, total = 0; row < length; row++) {
      if (counts(row)) total += (end[row] as number) - (start[row] as number);
      this.before[row + 1] = total;
    }
  }

  between(from: Cycles, to: Cycles): Cycles {
    const before = this.upTo(from);
    return this.upTo(to) - before;
  }

  /** How many spans touch a stretch, whether or not they count. */
  countBetween(from: Cycles, to: Cycles): number {
    return this.starts.lastAtMost(to) - this.ends.lastAtMost(Math.ceil(from) - 1);
  }

  upTo(time: Cycles): Cycles {
    const { before, spans } = this;
    const row = this.starts.lastAtMost(time);
    if (row < 0) return 0;
    return Math.min((before[row] as number) + time - (spans.start[row] as number), before[row + 1] as number);
  }
}

export interface Extent {
  readonly min: number;
  readonly max: number;
}

/** The least and the greatest value of a series, in any stretch. */
export class Extremes {
  /** Binary trees in arrays: the points from `length` on, and node `n` over nodes `2n` and `2n + 1`. */
  private readonly least: Float64Array;
  private readonly greatest: Float64Array;

  constructor(private readonly series: Series) {
    this.least = treeOver(series.value, Math.min);
    this.greatest = treeOver(series.value, Math.max);
  }

  /** The value that holds as the stretch begins counts too. Nothing if it ends before the first point. */
  between(from: Cycles, to: Cycles): Extent | undefined {
    const { series, least, greatest } = this;
    const rows = instantsBetween(series, from, to);
    let min = Infinity;
    let max = -Infinity;
    const include = (node: number): void => {
      min = Math.min(min, least[node] as number);
      max = Math.max(max, greatest[node] as number);
    };
    let low = series.length + Math.max(0, rows.from - 1);
    for (let high = series.length + rows.to; low < high; low >>>= 1, high >>>= 1) {
      if (low & 1) include(low++);
      if (high & 1) include(--high);
    }
    return min <= max ? { min, max } : undefined;
  }
}

function treeOver(values: Float64Array, pick: (a: number, b: number) => number): Float64Array {
  const tree = new Float64Array(values.length * 2);
  tree.set(values, values.length);
  for (let node = values.length - 1; node > 0; node--) {
    tree[node] = pick(tree[2 * node] as number, tree[2 * node + 1] as number);
  }
  return tree;
}
