import { instantsBetween, spansBetween } from '@rtos/timeline';
import type { MomentRow, StretchRow } from '../layout/lanes';
import { drawByCrowding, drawOutstanding } from './crowds';
import { type Band, inset, type Painter } from './painter';

export function drawStretches(painter: Painter, lane: StretchRow, band: Band): void {
  const { scale } = painter;
  const { spans, tone, active } = lane;
  const block = inset(band, 3);
  const ink = tone === 'level-fill' ? 'muted' : 'on-running';
  drawByCrowding(painter, {
    of: active,
    exactly({ from, to }) {
      const rows = spansBetween(spans, from, to);
      for (let row = rows.from; row < rows.to; row++) {
        const [left, right] = [scale.x(spans.start[row] as number), scale.x(spans.end[row] as number)];
        // A mutex that is handed straight on shows where.
        painter.box(tone, left, spans.start[row + 1] === spans.end[row] ? right - 1 : right, block);
        painter.label(ink, left, right, block, () => lane.describe(row), { repeats: lane.namesEach });
      }
    },
    asShares(part) {
      painter.bars(tone, block, (from, to) => active.shareOf(from, to));
      drawOutstanding(painter, tone, active, part, block);
    },
  });
}

/** A tick for each, with its words as far as the next. Moments take no time, so a crowd of them is a thin line. */
export function drawMoments(painter: Painter, { instants, tone, describe }: MomentRow, band: Band): void {
  const { scale } = painter;
  const block = inset(band, 4);
  const countBetween = (from: number, to: number): number => {
    const rows = instantsBetween(instants, from, to);
    return rows.to - rows.from;
  };
  drawByCrowding(painter, {
    of: { countBetween, cyclesBetween: () => Infinity },
    exactly({ from, to }) {
      const rows = instantsBetween(instants, from, to);
      for (let row = rows.from; row < rows.to; row++) {
        const x = scale.x(instants.at[row] as number);
        painter.box(tone, x, x + 2, block);
        if (describe)
          painter.label('muted', x, scale.x(instants.at[row + 1] ?? Infinity), block, () => [describe(row)], {
            repeats: true,
            cuts: true,
          });
      }
    },
    asShares: () =>
      painter.bars(tone, { top: block.top + block.height - 3, height: 3 }, (from, to) =>
        Math.sign(countBetween(from, to)),
      ),
  });
}
