import type { Id } from '@rtos/core';
import { type CpuSpans, spansBetween } from '@rtos/timeline';
import type { Run } from '../../session/store';
import type { ProcessorRow } from '../layout/lanes';
import { drawByCrowding } from './crowds';
import { type Band, inset, type Painter } from './painter';

const LEAST_PARTED_PX = 4;

/** Who has the processor. Where it is crowded, handlers, tasks and spinning are stacked, and what is left is idle. */
export function drawProcessor(
  painter: Painter,
  { trace, timeline }: Run,
  lane: ProcessorRow,
  band: Band,
): void {
  const { scale } = painter;
  const { spans, parts } = lane;
  const block = inset(band, 4);
  drawByCrowding(painter, {
    of: lane.all,
    exactly({ from, to }) {
      const rows = spansBetween(spans, from, to);
      for (let row = rows.from; row < rows.to; row++) {
        const [first, tone] = [row, lane.toneOf(row)];
        row = lastOfStretch(timeline.cpu, row, rows.to, scale.cyclesPerPx);
        const [left, right] = [scale.x(spans.start[first] as number), scale.x(spans.end[row] as number)];
        const isResting = tone === 'idle' || tone === 'asleep';
        if (isResting && right === left) continue;
        painter.box(
          tone === 'idle' ? 'blocked' : tone,
          left,
          right - left < LEAST_PARTED_PX ? right : right - 1,
          block,
        );
        const wordings = (): string[] => {
          const name = trace.nameOf(timeline.cpu.actor[row] as Id);
          return tone === 'asleep' ? [tone] : tone === 'spinning' ? [`${name}, spinning`, name] : [name];
        };
        painter.label(
          isResting ? 'muted' : tone === 'spinning' ? 'text' : 'on-running',
          left,
          right,
          block,
          wordings,
          { repeats: !isResting },
        );
      }
    },
    asShares() {
      for (let count = parts.length; count > 0; count--) {
        const { tone } = parts[count - 1] as ProcessorRow['parts'][number];
        const below = parts.slice(0, count);
        painter.bars(tone === 'idle' ? 'blocked' : tone, block, (from, to) => {
          let cycles = 0;
          for (const { occupancy } of below) cycles += occupancy.cyclesBetween(from, to);
          return cycles / (to - from);
        });
      }
    },
  });
}

/** A stretch goes on through handlers that are thinner than a pixel, which have lanes of their own. */
function lastOfStretch(
  { start, end, actor, activity }: CpuSpans,
  first: number,
  limit: number,
  cyclesPerPx: number,
): number {
  let last = first;
  if ((end[first] as number) - (start[first] as number) < cyclesPerPx) return last;
  for (
    let row = first + 1;
    row < limit && (start[row] as number) - (end[last] as number) < cyclesPerPx;
    row++
  ) {
    if (actor[row] === actor[first] && activity[row] === activity[first]) last = row;
  }
  return last;
}
