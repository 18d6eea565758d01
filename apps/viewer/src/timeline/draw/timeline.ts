import type { Cycles } from '@rtos/core';
import type { Run, Session } from '../../session/store';
import type { Lane } from '../layout/lanes';
import { type Rows, RULER_HEIGHT } from '../layout/rows';
import { rulerMarks } from '../layout/scale';
import { drawArrows } from './arrows';
import { drawHold, drawInterrupt } from './interrupts';
import { drawLevel, drawLoad } from './levels';
import { drawCursor, drawFindings, drawMeasurement, drawRuler } from './marks';
import { type Band, inset, type Painter } from './painter';
import { drawTask } from './tasks';

export interface Scene extends Pick<Session, 'cursor' | 'measured' | 'report'> {
  readonly run: Run;
  readonly rows: Rows;
  readonly scrollTop: number;
  readonly height: number;
  /** Where a click would put the cursor. */
  readonly pointedAt?: Cycles;
}

export function drawTimeline(painter: Painter, scene: Scene): void {
  const { run, rows, scrollTop, height, cursor, measured, report, pointedAt } = scene;
  const { cpuClockHz, wakes } = run.timeline;
  const { scale } = painter;
  const marks = rulerMarks(scale, cpuClockHz);
  const offset = RULER_HEIGHT - Math.round(scrollTop);
  const whole = { top: 0, height };

  painter.across('surface', whole);
  for (const { x } of marks) painter.box('grid', x, x, whole);
  for (const row of rows.between(scrollTop, height - offset)) {
    const band = { top: row.top + offset, height: row.height };
    if (row.lane) drawLane(painter, run, row.lane, band);
    else painter.across('sunken', band);
  }
  drawArrows(painter, wakes, rows, offset);

  drawRuler(painter, marks);
  if (measured) drawMeasurement(painter, measured, cpuClockHz, height);
  if (pointedAt !== undefined)
    painter.faded(0.5, () => painter.box('muted', scale.x(pointedAt), scale.x(pointedAt), whole));
  drawCursor(painter, cursor.at, height);
  drawFindings(painter, report?.findings ?? [], { top: RULER_HEIGHT + 5, height });
}

function drawLane(painter: Painter, run: Run, lane: Lane, band: Band): void {
  switch (lane.kind) {
    case 'task':
      return drawTask(painter, run, lane, band);
    case 'interrupt':
      return drawInterrupt(painter, run, lane, band);
    case 'hold':
      return drawHold(painter, lane, band);
    case 'level':
      return drawLevel(painter, run, lane, inset(band, 4));
    case 'load':
      return drawLoad(painter, run, inset(band, 4));
  }
}
