import type { Cycles } from '@rtos/core';
import { lastAtMost } from '@rtos/trace';
import type { Instants, Series, Spans } from './model';

/** The rows from `from` up to but not including `to`. */
export interface RowRange {
  readonly from: number;
  readonly to: number;
}

/** The span that `time` lies in, or -1. A span holds its start and not its end. */
export function spanAt({ start, end }: Spans, time: Cycles): number {
  const row = lastAtMost(start, time);
  return row >= 0 && time < (end[row] as number) ? row : -1;
}

/** The spans that touch a stretch of time, its two ends included. */
export function spansBetween({ start, end }: Spans, from: Cycles, to: Cycles): RowRange {
  return { from: countBelow(end, from), to: lastAtMost(start, to) + 1 };
}

/** The wake-ups, points or other instants in a stretch of time, its two ends included. */
export function instantsBetween({ at }: Instants, from: Cycles, to: Cycles): RowRange {
  return { from: countBelow(at, from), to: lastAtMost(at, to) + 1 };
}

/** Nothing before the first point. */
export function valueAt({ at, value }: Series, time: Cycles): number | undefined {
  return value[lastAtMost(at, time)];
}

/** Times in a table are whole, so those below `time` are those up to the whole number before it. */
function countBelow(times: Float64Array, time: Cycles): number {
  return lastAtMost(times, Math.ceil(time) - 1) + 1;
}
