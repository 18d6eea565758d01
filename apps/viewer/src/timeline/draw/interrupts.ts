import { instantsBetween, spansBetween } from '@rtos/timeline';
import type { Run } from '../../session/store';
import type { HoldRow, InterruptRow } from '../layout/lanes';
import { shadeInterruptions } from './interruptions';
import { type Band, type Colour, inset, type Painter } from './painter';

const LEAST_TICK_GAP_PX = 3;
/** A handler that is nested is drawn this much lower at the top, for each that it interrupted. */
const NESTING_STEP_PX = 3;

export function drawInterrupt(painter: Painter, run: Run, lane: InterruptRow, band: Band): void {
  const { scale } = painter;
  const { spans } = lane;
  const block = inset(band, 3);
  const rows = spansBetween(spans, scale.from, scale.to);
  if (painter.isCrowdedBy(rows)) drawShares(painter, 'interrupt', lane, block);
  else for (let row = rows.from; row < rows.to; row++) drawHandler(painter, run, lane, row, block);
  drawLosses(painter, lane, band);
}

export function drawHold(painter: Painter, lane: HoldRow, band: Band): void {
  const { scale } = painter;
  const { spans } = lane;
  const block = inset(band, 3);
  const rows = spansBetween(spans, scale.from, scale.to);
  if (painter.isCrowdedBy(rows)) return drawShares(painter, 'hold', lane, block);
  for (let row = rows.from; row < rows.to; row++) {
    const [left, right] = [scale.x(spans.start[row] as number), scale.x(spans.end[row] as number)];
    painter.box('hold', left, right, block);
    painter.label('on-running', left, right, block, () => [lane.describe(row)]);
  }
}

function drawShares(painter: Painter, colour: Colour, lane: InterruptRow | HoldRow, block: Band): void {
  painter.bars(colour, block, (from, to) => {
    const share = lane.active.between(from, to) / (to - from);
    if (share > 0) return share;
    const rows = spansBetween(lane.spans, from, to);
    return rows.to > rows.from ? Number.MIN_VALUE : 0;
  });
}

function drawHandler(
  painter: Painter,
  run: Run,
  { spans, ids }: InterruptRow,
  row: number,
  full: Band,
): void {
  const { scale } = painter;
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
  if (pended < left) painter.box('ready', pended, left, inset(full, 5));
  painter.box('interrupt', left, right, block);
  shadeInterruptions(painter, run.timeline.cpu, spans, row, block, (actor) => actor !== ids[0]);
  if (depth > 0) painter.label('on-running', left, right, block, () => [`nested ${depth} deep`, 'nested']);
}

function drawQuietTicks(painter: Painter, start: number, end: number, count: number, block: Band): void {
  const { scale } = painter;
  const period = (end - start) / (count - 1);
  if (period < LEAST_TICK_GAP_PX * scale.cyclesPerPx) {
    return painter.box('interrupt', scale.x(start), scale.x(end), {
      top: block.top + block.height - 2,
      height: 2,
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
  const { scale } = painter;
  const rows = instantsBetween(lost, scale.from, scale.to);
  if (painter.isCrowdedBy(rows)) {
    return painter.bars('fault', { top: band.top, height: 3 }, (from, to) => {
      const within = instantsBetween(lost, from, to);
      return Math.sign(within.to - within.from);
    });
  }
  for (let row = rows.from; row < rows.to; row++) {
    painter.triangle('fault', scale.x(lost.at[row] as number) + 0.5, band.top + 1, band.top + 8, 4);
  }
}
