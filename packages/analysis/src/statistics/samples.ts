import type { Cycles } from '@rtos/core';
import type { Distribution } from './types';

const BINS_PER_DOUBLING = 32;

interface Bin {
  from: Cycles;
  to: Cycles;
  count: number;
}

/** The least value of the bin that `value` falls in. */
function floorOf(value: Cycles): number {
  if (value < 2 * BINS_PER_DOUBLING) return value;
  const doublings = value < 2 ** 32 ? 31 - Math.clz32(value) : Math.floor(Math.log2(value));
  return value - (value % (2 ** doublings / BINS_PER_DOUBLING));
}

/** Any number of times, kept in bins that widen with their value, so that memory is bounded. */
export class Samples {
  private count: number = 0;
  private sum: number = 0;
  private max: Cycles = -1;
  private maxAt: Cycles = 0;
  private readonly bins = new Map<number, Bin>();
  /** Most samples are like the last. */
  private recent: Bin | undefined = undefined;

  /** `at` is when the measured stretch began. */
  add(value: Cycles, at: Cycles, count: number = 1): void {
    this.count += count;
    this.sum += value * count;
    this.noteMax(value, at);
    const { recent } = this;
    if (recent !== undefined && value >= recent.from && value <= recent.to) recent.count += count;
    else this.addToBin(value, value, count);
  }

  absorb(other: Samples): void {
    this.count += other.count;
    this.sum += other.sum;
    this.noteMax(other.max, other.maxAt);
    for (const { from, to, count } of other.bins.values()) this.addToBin(from, to, count);
  }

  summarise(): Distribution | undefined {
    const { count, sum, max, maxAt } = this;
    const histogram = [...this.bins.values()].map((bin) => ({ ...bin })).sort((a, b) => a.from - b.from);
    if (histogram[0] === undefined) return undefined;
    let seen = 0;
    const p99 = histogram.find((bin) => (seen += bin.count) * 100 >= count * 99)?.to ?? max;
    return { count, min: histogram[0].from, mean: sum / count, p99, max, maxAt, histogram };
  }

  private noteMax(value: Cycles, at: Cycles): void {
    if (value < this.max || (value === this.max && at >= this.maxAt)) return;
    this.max = value;
    this.maxAt = at;
  }

  private addToBin(from: Cycles, to: Cycles, count: number): void {
    const floor = floorOf(from);
    let bin = this.bins.get(floor);
    if (bin === undefined) this.bins.set(floor, (bin = { from, to, count: 0 }));
    bin.from = Math.min(bin.from, from);
    bin.to = Math.max(bin.to, to);
    bin.count += count;
    this.recent = bin;
  }
}
