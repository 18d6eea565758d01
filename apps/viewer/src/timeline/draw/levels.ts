import type { Cycles } from '@rtos/core';
import { cpuLoadBetween, instantsBetween } from '@rtos/timeline';
import type { Run } from '../../session/store';
import type { LevelRow } from '../layout/lanes';
import { loadWindow } from '../layout/probe';
import type { Range } from '../layout/range';
import { drawByCrowding } from './crowds';
import type { Band, Painter } from './painter';

export function drawLoad(painter: Painter, run: Run, band: Band): void {
  const { cpu } = run.timeline;
  const { scale, whole } = painter;
  const part = { from: Math.max(scale.from, whole.from), to: Math.min(scale.to, whole.to) };
  painter.within(part, () =>
    painter.bars('running-fill', band, (from, to) => cpuLoadBetween(cpu, from, to), loadWindow(run, scale)),
  );
}

/** A stepped line over a filled area. Where it is crowded, the dark part is the mean and the pale part the greatest. */
export function drawLevel(painter: Painter, { timeline }: Run, lane: LevelRow, band: Band): void {
  const { series, extremes, means, least, most, tone } = lane;
  const end = lane.goneAt ?? timeline.end;
  const shareOf = (value: number): number => (value - least) / (most - least);
  const countBetween = (from: Cycles, to: Cycles): number => {
    const rows = instantsBetween(series, from, to);
    return rows.to - rows.from;
  };
  drawByCrowding(painter, {
    of: { countBetween, cyclesBetween: () => Infinity },
    exactly: (part) =>
      drawSteps(
        painter,
        lane,
        part,
        end,
        (value) => band.top + band.height - 1 - Math.round(shareOf(value) * (band.height - 1)),
      ),
    asShares() {
      painter.bars(`${tone}-fill`, band, (from, to) =>
        from > end ? 0 : shareOf(extremes.between(from, to)?.max ?? least),
      );
      painter.bars(tone, band, (from, to) =>
        from >= end ? 0 : shareOf(means.between(from, Math.min(to, end))),
      );
    },
  });
}

function drawSteps(
  painter: Painter,
  lane: LevelRow,
  part: Range,
  end: Cycles,
  yOf: (value: number) => number,
): void {
  const { scale } = painter;
  const { series, tone } = lane;
  const rows = instantsBetween(series, part.from, part.to);
  const zero = yOf(0);
  const eachStep = (draw: (left: number, right: number, y: number, row: number) => void): void => {
    for (let row = Math.max(0, rows.from - 1); row < rows.to; row++)
      draw(
        scale.x(series.at[row] as number),
        scale.x(series.at[row + 1] ?? end),
        yOf(series.value[row] as number),
        row,
      );
  };
  const between = (a: number, b: number): Band => ({ top: Math.min(a, b), height: Math.abs(a - b) + 1 });
  eachStep((left, right, y) => right > left && painter.box(`${tone}-fill`, left, right, between(y, zero)));
  eachStep((left, right, y, row) => {
    painter.box(tone, left, right, { top: y, height: 1 });
    painter.box(tone, left, left, between(y, yOf(series.value[Math.max(0, row - 1)] as number)));
  });
  if (tone !== 'value') return;
  const whole = between(yOf(lane.most), yOf(lane.least));
  eachStep((left, right, _, row) =>
    painter.label('text', left, right, whole, () => [lane.format(series.value[row] as number)], {
      repeats: true,
    }),
  );
}
