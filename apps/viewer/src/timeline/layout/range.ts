import type { Cycles } from '@rtos/core';

/** A stretch of time. The ends of a view need not be whole cycles. */
export interface Range {
  readonly from: Cycles;
  readonly to: Cycles;
}

const SHORTEST_VIEW: Cycles = 10;

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(value, most));

export const lengthOf = ({ from, to }: Range): Cycles => to - from;

export const holds = ({ from, to }: Range, time: Cycles): boolean => time >= from && time <= to;

export const centredOn = (time: Cycles, length: Cycles): Range => ({
  from: time - length / 2,
  to: time + length / 2,
});

export const panned = ({ from, to }: Range, by: Cycles): Range => ({ from: from + by, to: to + by });

/** A whole run, with a little room so that what happens at its very ends can be seen. */
export function wholeOf({ start, end }: { start: Cycles; end: Cycles }): Range {
  const length = Math.max(end - start, SHORTEST_VIEW);
  return { from: start - length * 0.008, to: start + length * 1.008 };
}

export function zoomed(view: Range, factor: number, anchor: Cycles): Range {
  const shrink = Math.min(factor, lengthOf(view) / SHORTEST_VIEW);
  return { from: anchor - (anchor - view.from) / shrink, to: anchor + (view.to - anchor) / shrink };
}

/** The nearest view that lies within `bounds`. */
export function fitted(view: Range, bounds: Range): Range {
  const length = clamp(lengthOf(view), SHORTEST_VIEW, lengthOf(bounds));
  const from = clamp((view.from + view.to - length) / 2, bounds.from, bounds.to - length);
  return { from, to: from + length };
}
