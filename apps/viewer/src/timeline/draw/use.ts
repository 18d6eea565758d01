// A task or a handler that is running does not always have the processor, and does not always work with it.
import { ACTIVITIES, type CpuSpans, spansBetween } from '@rtos/timeline';
import type { InterruptRow, ProcessorUse, TaskRow } from '../layout/lanes';
import type { Occupancy } from '../layout/occupancy';
import type { Band, Colour, Painter } from './painter';

const LEAST_PX_EACH = 4;
const PALING = 0.6;

/** Over one running span: pale where a handler had the processor, and another colour where it slept or was spinning. */
export function shadeUse(
  painter: Painter,
  cpu: CpuSpans,
  lane: TaskRow | InterruptRow,
  row: number,
  band: Band,
): void {
  const { scale } = painter;
  const from = Math.max(lane.spans.start[row] as number, scale.from);
  const to = Math.min(lane.spans.end[row] as number, scale.to);
  const widthPx = (to - from) / scale.cyclesPerPx;
  if (widthPx < LEAST_PX_EACH) return;
  const owners = spansBetween(cpu, from, to);
  if ((owners.to - owners.from - 2) * LEAST_PX_EACH > widthPx)
    return shadeShares(painter, lane, from, to, band);

  for (let owner = owners.from; owner < owners.to; owner++) {
    const start = Math.max(cpu.start[owner] as number, from);
    const end = Math.min(cpu.end[owner] as number, to);
    if (end - start < scale.cyclesPerPx) continue;
    const [left, right] = [scale.x(start), scale.x(end)];
    const activity = ACTIVITIES[cpu.activity[owner] as number] ?? 'working';
    if (!lane.ids.includes(cpu.actor[owner] as number))
      painter.faded(PALING, () => painter.box('surface', left, right, band));
    else if (activity === 'asleep' || (activity === 'spinning' && cpu.busy[owner])) {
      painter.box(activity, left, right, band);
      painter.label(activity === 'asleep' ? 'muted' : 'text', left, right, band, () => [activity]);
    }
  }
}

/** The same as shares of the span's height, when its pieces are too many to draw. */
function shadeShares(
  painter: Painter,
  lane: TaskRow | InterruptRow,
  from: number,
  to: number,
  band: Band,
): void {
  const { all, spinning, asleep } = lane.processor;
  const [left, right] = [painter.scale.x(from), painter.scale.x(to)];
  const heightOf = (cycles: number): number => (band.height * cycles) / (to - from);
  const others = band.height - heightOf(all.cyclesBetween(from, to));
  painter.faded(PALING, () => painter.box('surface', left, right, { top: band.top, height: others }));
  const slept = heightOf(asleep.cyclesBetween(from, to));
  painter.box('asleep', left, right, { top: band.top + others, height: slept });
  if (lane.kind === 'task' && lane.isIdle) return;
  painter.box('spinning', left, right, {
    top: band.top + others + slept,
    height: heightOf(spinning.cyclesBetween(from, to)),
  });
}

/** Bars of work, with spinning and then sleep on top. A run that took no time still leaves a trace. */
export function drawUse(
  painter: Painter,
  colour: Colour,
  { all, spinning, asleep }: ProcessorUse,
  runs: Occupancy,
  band: Band,
): void {
  const awake = (from: number, to: number): number =>
    all.cyclesBetween(from, to) - asleep.cyclesBetween(from, to);
  const tellsSpinning = colour !== 'idle' && spinning.cycles > 0;
  if (asleep.cycles > 0) painter.bars('asleep', band, (from, to) => all.shareOf(from, to));
  if (tellsSpinning) painter.bars('spinning', band, (from, to) => awake(from, to) / (to - from));
  painter.bars(colour, band, (from, to) => {
    const worked = awake(from, to) - (tellsSpinning ? spinning.cyclesBetween(from, to) : 0);
    return worked / (to - from) || (runs.countBetween(from, to - 1) > 0 ? Number.MIN_VALUE : 0);
  });
}
