import { cpuLoadBetween, instantsBetween } from '@rtos/timeline';
import type { Run } from '../../session/store';
import type { LevelRow } from '../layout/lanes';
import { loadWindow } from '../layout/probe';
import type { Band, Painter } from './painter';

export function drawLoad(painter: Painter, run: Run, band: Band): void {
  const { cpu, start, end } = run.timeline;
  const window = loadWindow(run, painter.scale);
  const loadBetween = (from: number, to: number): number =>
    cpuLoadBetween(cpu, Math.max(from, start), Math.min(to, end));
  painter.bars('running-fill', band, loadBetween, window);
  // The first and last windows reach beyond the run.
  painter.box('surface', -1, painter.scale.x(start), band);
  painter.box('surface', painter.scale.x(end), painter.scale.width, band);
}

/** A stepped line over a filled area. Where it is crowded, the dark part spans the least to the greatest value. */
export function drawLevel(painter: Painter, { timeline }: Run, lane: LevelRow, band: Band): void {
  const { scale } = painter;
  const { series, extremes, most, tone } = lane;
  const end = lane.goneAt ?? timeline.end;
  const fill = `${tone}-fill` as const;
  const rows = instantsBetween(series, scale.from, scale.to);
  if (painter.isCrowdedBy(rows)) {
    const shareOf = (extreme: 'min' | 'max') => (from: number, to: number) =>
      from > end ? 0 : (extremes.between(from, to)?.[extreme] ?? 0) / most;
    painter.bars(tone, band, shareOf('max'));
    painter.bars(fill, { top: band.top + 1, height: band.height - 1 }, shareOf('min'));
    return;
  }

  const bottom = band.top + band.height;
  const yOf = (row: number): number =>
    bottom - 1 - Math.round(((series.value[row] as number) / most) * (band.height - 1));
  const eachStep = (draw: (left: number, right: number, y: number, previousY: number) => void): void => {
    for (let row = Math.max(0, rows.from - 1); row < rows.to; row++) {
      draw(
        scale.x(series.at[row] as number),
        scale.x(series.at[row + 1] ?? end),
        yOf(row),
        yOf(Math.max(0, row - 1)),
      );
    }
  };
  eachStep(
    (left, right, y) => right > left && painter.box(fill, left, right, { top: y, height: bottom - y }),
  );
  eachStep((left, right, y, previousY) => {
    painter.box(tone, left, right, { top: y, height: 1 });
    painter.box(tone, left, left, { top: Math.min(y, previousY), height: Math.abs(y - previousY) + 1 });
  });
}
