// What is drawn over the lanes: the ruler, findings, a measurement and the cursor.
import type { Cycles, Finding } from '@rtos/core';
import { formatDuration } from '@rtos/text';
import { lastAtMost } from '@rtos/trace';
import { timesOf } from '../../findings/times';
import { clamp, holds, lengthOf, type Range } from '../layout/range';
import { RULER_HEIGHT } from '../layout/rows';
import type { RulerMark } from '../layout/scale';
import type { Band, Painter } from './painter';

const REPEAT_GAP_PX = 3;
const RULER: Band = { top: 0, height: RULER_HEIGHT };

export function drawRuler(painter: Painter, marks: readonly RulerMark[]): void {
  painter.across('surface', RULER);
  painter.across('line', { top: RULER_HEIGHT - 1, height: 1 });
  for (const { x } of marks) painter.box('line', x, x, { top: 7, height: RULER_HEIGHT - 7 });
  for (const { x, label } of marks) {
    if (x + 5 + painter.widthOf(label) < painter.scale.width)
      painter.text('muted', label, x + 5, { top: 0, height: 20 });
  }
}

/** A line for the first time of each, and a small mark for each repeat. */
export function drawFindings(painter: Painter, findings: readonly Finding[], { top, height }: Band): void {
  const { scale } = painter;
  for (const finding of findings) {
    const { at, severity } = finding;
    const times = timesOf(finding);
    // One mark serves all the repeats in a few pixels.
    for (let next = lastAtMost(times, scale.from) + 1; (times[next] ?? Infinity) <= scale.to;) {
      const x = scale.x(times[next] as number);
      painter.triangle(severity, x + 0.5, top + 9, top + 4, 3);
      next = Math.max(next, lastAtMost(times, scale.time(x + REPEAT_GAP_PX))) + 1;
    }
    if (!holds(scale, at)) continue;
    const x = scale.x(at);
    painter.faded(0.55, () => painter.box(severity, x, x, { top, height }));
    painter.triangle(severity, x + 0.5, top + 9, top, 5.5);
  }
}

export function drawMeasurement(painter: Painter, measured: Range, cpuClockHz: number, height: number): void {
  const { scale } = painter;
  if (measured.to < scale.from || measured.from > scale.to) return;
  const [left, right] = [scale.x(measured.from), scale.x(measured.to)];
  const whole = { top: 0, height };
  painter.faded(0.1, () => painter.box('accent', left, right, whole));
  for (const x of [left, right]) painter.box('accent', x, x, whole);
  if (lengthOf(measured) === 0) return;

  const label = formatDuration(lengthOf(measured), cpuClockHz);
  const half = Math.ceil(painter.widthOf(label) / 2) + 6;
  const middle = clamp(
    Math.round((Math.max(0, left) + Math.min(right, scale.width)) / 2),
    half,
    scale.width - half,
  );
  const tag = { top: 4, height: 17 };
  painter.box('surface', left + 1, right, { top: 0, height: RULER_HEIGHT - 1 });
  painter.box('accent', left, right, { top: 12, height: 1 });
  painter.box('accent', middle - half, middle + half, tag);
  painter.text('on-running', label, middle - half + 6, tag);
}

export function drawCursor(painter: Painter, at: Cycles, height: number): void {
  const x = painter.scale.x(at);
  painter.box('text', x, x, { top: 0, height });
  painter.triangle('text', x + 0.5, 0, 7, 5);
}
