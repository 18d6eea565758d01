import type { Cycles } from '@rtos/core';
import { Coverage, type Spans } from '@rtos/timeline';

/** A span stands out if it is this many times as long as 95 % of its kind. */
const OUTSTANDING_TIMES = 4;
const MOST_OUTSTANDING = 500;
const SAMPLED_ROWS = 1000;

/** Some of a lane's spans, with what a picture of many of them needs. */
export class Occupancy {
  readonly spans: Spans;
  /** Of all of them together. */
  readonly cycles: Cycles;
  private readonly coverage: Coverage;
  private longRows: number[] | undefined = undefined;

  constructor(spans: Spans, rows?: readonly number[]) {
    this.spans = rows ? pick(spans, rows) : spans;
    this.coverage = new Coverage(this.spans);
    this.cycles = this.coverage.upTo(Infinity);
  }

  static of(spans: Spans, counts: (row: number) => boolean): Occupancy {
    const rows: number[] = [];
    for (let row = 0; row < spans.length; row++) if (counts(row)) rows.push(row);
    return new Occupancy(spans, rows);
  }

  /** The rows of the few spans that are far longer than the rest. */
  get outstanding(): readonly number[] {
    return (this.longRows ??= outstandingIn(this.spans));
  }

  cyclesBetween(from: Cycles, to: Cycles): Cycles {
    return this.coverage.between(from, to);
  }

  countBetween(from: Cycles, to: Cycles): number {
    return this.coverage.countBetween(from, to);
  }

  /** From 0 to 1. It is above 0 wherever there is a span, even one of no length. */
  shareOf(from: Cycles, to: Cycles): number {
    return (
      this.cyclesBetween(from, to) / (to - from) ||
      (this.countBetween(from, to - 1) > 0 ? Number.MIN_VALUE : 0)
    );
  }
}

function pick({ start, end, event }: Spans, rows: readonly number[]): Spans {
  const { length } = rows;
  const picked = {
    length,
    start: new Float64Array(length),
    end: new Float64Array(length),
    event: new Uint32Array(length),
  };
  for (let index = 0; index < length; index++) {
    const row = rows[index] as number;
    picked.start[index] = start[row] as number;
    picked.end[index] = end[row] as number;
    picked.event[index] = event[row] as number;
  }
  return picked;
}

function outstandingIn({ length, start, end }: Spans): number[] {
  const lengthOf = (row: number): Cycles => (end[row] as number) - (start[row] as number);
  const count = Math.min(length, SAMPLED_ROWS);
  const sample = Float64Array.from({ length: count }, (_, index) =>
    lengthOf(Math.floor((index * length) / count)),
  ).sort();
  const usual = sample[Math.floor((count - 1) * 0.95)] ?? 0;
  const rows: number[] = [];
  for (let row = 0; row < length; row++) if (lengthOf(row) > usual * OUTSTANDING_TIMES) rows.push(row);
  return rows.sort((a, b) => lengthOf(b) - lengthOf(a)).slice(0, MOST_OUTSTANDING);
}
