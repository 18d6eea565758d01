import type { Cycles } from '@rtos/core';
import type { Run, Session } from '../../session/store';
import type { Lane } from '../layout/lanes';
import { type Rows, RULER_HEIGHT } from '../layout/rows';
import { rulerMarks } from '../layout/scale';
import { drawArrows } from './arrows';
import { drawInterrupt } from './interrupts';
import { drawLevel, drawLoad } from './levels';
import { drawCursor, drawFindings, drawMeasurement, drawRuler } from './marks';
import { type Band, inset, type Painter } from './painter';
import { drawProcessor } from './processor';
import { drawMoments, drawStretches } from './stretches';
import { drawTask } from './tasks';
import { drawVariations } from './variations';

export interface Picture extends Pick<Session, 'cursor' | 'measured' | 'report'> {
  readonly run: Run;
  readonly rows: Rows;
  readonly scrollTop: number;
  readonly height: number;
  /** Where a click would put the cursor. */
  readonly pointedAt?: Cycles;
}

export function drawTimeline(painter: Painter, picture: Picture): void {
  const { run, rows, scrollTop, height, cursor, measured, report, pointedAt } = picture;
  const { cpuClockHz, wakes } = run.timeline;
  const { scale } = painter;
  const marks = rulerMarks(scale, cpuClockHz);
  const whole = { top: 0, height };
  const inView = rows.inView(scrollTop, height);

  for (const isFixed of [false, true]) {
    const ground = { top: 0, height: isFixed ? rows.fixedHeight : height };
    painter.across('surface', ground);
    for (const { x } of marks) painter.box('grid', x, x, ground);
    for (const row of inView.filter((each) => each.isFixed === isFixed)) {
      if (row.lane) drawLane(painter, run, row.lane, row);
      else painter.across('sunken', row);
    }
    drawArrows(painter, wakes, rows, scrollTop, isFixed);
  }
  painter.across('line', { top: rows.fixedHeight - 1, height: 1 });

  drawRuler(painter, marks);
  if (measured) drawMeasurement(painter, measured, cpuClockHz, height);
  if (pointedAt !== undefined)
    painter.faded(0.5, () => painter.box('muted', scale.x(pointedAt), scale.x(pointedAt), whole));
  drawCursor(painter, cursor.at, height);
  drawFindings(painter, report?.findings ?? [], { top: RULER_HEIGHT - 9, height });
}

function drawLane(painter: Painter, run: Run, lane: Lane, band: Band): void {
  painter.startLane();
  switch (lane.kind) {
    case 'processor':
      return drawProcessor(painter, run, lane, band);
    case 'task':
      drawTask(painter, run, lane, band);
      return drawVariations(painter, run, lane, band);
    case 'interrupt':
      drawInterrupt(painter, run, lane, band);
      return drawVariations(painter, run, lane, band);
    case 'stretch':
      return drawStretches(painter, lane, band);
    case 'moments':
      return drawMoments(painter, lane, band);
    case 'level':
      return drawLevel(painter, run, lane, inset(band, 4));
    case 'load':
      return drawLoad(painter, run, inset(band, 4));
  }
}
