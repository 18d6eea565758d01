import type { Cycles } from '@rtos/core';
import type { InterruptLane } from '@rtos/timeline';

const PIECE_LENGTH = 1 << 16;
/** Beyond this many in a lane, ticks that were jumped over would swamp the file. */
const MOST_SPELLED_OUT_TICKS = 100_000;

/** Joins short texts into pieces that are worth a write each. */
export function* inPieces(texts: Iterable<string>): Generator<string, void> {
  let piece = '';
  for (const text of texts) {
    piece += text;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  if (piece) yield piece;
}

/** Turns cycles into the nearest whole number of 10^-`digits` seconds, exactly, however long the run. */
export function timeScale(cpuClockHz: number, digits: number): (cycles: Cycles) => bigint {
  const hz = BigInt(cpuClockHz);
  const perSecond = 10n ** BigInt(digits);
  return (cycles) => (BigInt(cycles) * perSecond + hz / 2n) / hz;
}

export interface HandlerRun {
  readonly row: number;
  readonly start: Cycles;
  readonly end: Cycles;
  /** Above 1 if it stands for ticks before it too, which are left out. */
  readonly count: number;
}

/** Each time that a handler ran. Of a row of skipped ticks, that is all of them or else only the first and the last. */
export function* runsOf({ spans }: InterruptLane): Generator<HandlerRun, void> {
  const skipped = spans.count.reduce((sum, count) => (count > 1 ? sum + count : sum), 0);
  for (let row = 0; row < spans.length; row++) {
    const start = spans.start[row] as number;
    const end = spans.end[row] as number;
    const count = spans.count[row] as number;
    if (count === 1) yield { row, start, end, count };
    else if (skipped > MOST_SPELLED_OUT_TICKS) {
      yield { row, start, end: start, count: 1 };
      yield { row, start: end, end, count: count - 1 };
    } else {
      const period = (end - start) / (count - 1);
      for (let at = start; at <= end; at += period) yield { row, start: at, end: at, count: 1 };
    }
  }
}
