import { instantsBetween, type RowRange, spansBetween } from '@rtos/timeline';
import type { Run } from '../../session/store';
import type { InterruptRow } from '../layout/lanes';
import { drawByCrowding, drawOutstanding } from './crowds';
import { type Band, inset, type Painter } from './painter';
import { drawUse, shadeUse } from './use';

const LEAST_TICK_GAP_PX = 8;
/** A handler that is nested is drawn this much lower at the top, for each that it interrupted. */
const NESTING_STEP_PX = 3;

export function drawInterrupt(painter: Painter, run: Run, lane: InterruptRow, band: Band): void {
  const { spans, active, processor } = lane;
  const block = inset(band, 3);
  drawByCrowding(painter, {
    of: {
      countBetween: (from, to) => countOf(spansBetween(spans, from, to)),
      cyclesBetween: (from, to) => active.cyclesBetween(from, to),
    },
    exactly({ from, to }) {
      const rows = spansBetween(spans, from, to);
      for (let row = rows.from; row < rows.to; row++) drawHandler(painter, run, lane, row, block);
    },
    asShares(part) {
      drawUse(painter, 'interrupt', processor, active, block);
      drawOutstanding(painter, 'interrupt', active, part, block);
    },
  });
  drawLosses(painter, lane, band);
}

const countOf = ({ from, to }: RowRange): number => to - from;

function drawHandler(painter: Painter, run: Run, lane: InterruptRow, row: number, full: Band): void {
  const { scale } = painter;
  const { spans } = lane;
  const [start, end, count] = [
    spans.start[row] as number,
    spans.end[row] as number,
    spans.count[row] as number,
  ];
  if (count > 1) return drawQuietTicks(painter, start, end, count, full);

  const depth = spans.depth[row] as number;
  const drop = Math.min(depth, 2) * NESTING_STEP_PX;
  const block = { top: full.top + drop, height: full.height - drop };
  const [pended, left, right] = [scale.x(spans.pendedAt[row] as number), scale.x(start), scale.x(end)];
  if (pended < left - 1) painter.box('ready', pended, left, inset(full, 5));
  painter.box('interrupt', left, right, block);
  shadeUse(painter, run.timeline.cpu, lane, row, block);
  if (depth > 0) painter.label('on-running', left, right, block, () => [`nested ${depth} deep`, 'nested']);
}

function drawQuietTicks(painter: Painter, start: number, end: number, count: number, block: Band): void {
  const { scale } = painter;
  const period = (end - start) / (count - 1);
  if (period < LEAST_TICK_GAP_PX * scale.cyclesPerPx) {
    return painter.box('interrupt', scale.x(start), scale.x(end), {
      top: block.top + block.height - 0.5,
      height: 0.5,
    });
  }
  const first = Math.max(0, Math.ceil((scale.from - start) / period));
  const last = Math.min(count - 1, (scale.to - start) / period);
  for (let tick = first; tick <= last; tick++) {
    const x = scale.x(start + tick * period);
    painter.box('interrupt', x, x, block);
  }
}

function drawLosses(painter: Painter, { lane: { lost } }: InterruptRow, band: Band): void {
  if (lost.length === 0) return;
  const countBetween = (from: number, to: number): number => countOf(instantsBetween(lost, from, to));
  drawByCrowding(painter, {
    of: { countBetween, cyclesBetween: () => 0 },
    exactly({ from, to }) {
      const rows = instantsBetween(lost, from, to);
      for (let row = rows.from; row < rows.to; row++)
        painter.triangle(
          'fault',
          painter.scale.x(lost.at[row] as number) + 0.5,
          band.top + 1,
          band.top + 8,
          4,
        );
    },
    asShares: () =>
      painter.bars('fault', { top: band.top, height: 3 }, (from, to) => Math.sign(countBetween(from, to))),
  });
}
