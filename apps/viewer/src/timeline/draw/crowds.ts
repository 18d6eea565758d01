// Whatever is drawn takes a pixel at least, so many short spans would look like one long one. Where that would happen,
// bars show their true share of the time instead. It is decided piece by piece, so the quiet parts of a busy lane stay
// exact.
import type { Cycles } from '@rtos/core';
import type { Occupancy } from '../layout/occupancy';
import type { Range } from '../layout/range';
import type { Band, Colour, Painter } from './painter';

const BARS_PER_PIECE = 8;
/** Spans of any length blur together when they are nearer than this. */
const BLURRING_PX = 3;
/** Those that are thinner than a pixel overstate their time when they are nearer than this. */
const OVERSTATING_PX = 10;
/** So that a lane near the limit is drawn one way throughout, a piece follows the whole view unless it differs by this. */
const LEEWAY = 1.7;

interface Ways {
  /** How many things there are in a stretch, and for how many cycles they last in all. */
  readonly of: Pick<Occupancy, 'countBetween' | 'cyclesBetween'>;
  readonly exactly: (part: Range) => void;
  readonly asShares: (part: Range) => void;
}

/** Draws each part of the view in the way that is true of it. */
export function drawByCrowding(painter: Painter, { of, exactly, asShares }: Ways): void {
  const { scale, whole } = painter;
  const crowding = (from: Cycles, to: Cycles): number => {
    const count = of.countBetween(from, to);
    const isThin = of.cyclesBetween(from, to) < count * scale.cyclesPerPx;
    return (count * (isThin ? OVERSTATING_PX : BLURRING_PX) * scale.cyclesPerPx) / (to - from);
  };
  const [first, last] = [Math.max(scale.from, whole.from), Math.min(scale.to, whole.to)];
  if (last <= first) return exactly(scale);
  const limit = crowding(first, last) > 1 ? 1 / LEEWAY : LEEWAY;
  const piece = painter.barCycles * BARS_PER_PIECE;
  // The piece in which the run ends is judged by a whole piece's length before that.
  const isCrowdedUpTo = (to: Cycles): boolean =>
    crowding(Math.min(to, whole.to) - piece, Math.min(to, whole.to)) > limit;
  let from = Math.floor(first / piece) * piece;
  let isCrowded = isCrowdedUpTo(from + piece);
  for (let to = from + piece; from < last; to += piece) {
    const next = to < last ? isCrowdedUpTo(to + piece) : !isCrowded;
    if (next === isCrowded) continue;
    const part = { from: Math.max(from, first), to: Math.min(to, last) };
    painter.within(part, () => (isCrowded ? asShares : exactly)(part));
    [from, isCrowded] = [to, next];
  }
}

/** Among bars, the few spans that are far longer than the rest are still drawn whole. */
export function drawOutstanding(
  painter: Painter,
  colour: Colour,
  { spans, outstanding }: Occupancy,
  part: Range,
  band: Band,
): void {
  const { scale } = painter;
  for (const row of outstanding) {
    const [start, end] = [spans.start[row] as number, spans.end[row] as number];
    if (end >= part.from && start <= part.to) painter.box(colour, scale.x(start), scale.x(end), band);
  }
}
