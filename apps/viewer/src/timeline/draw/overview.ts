import type { Run, Session } from '../../session/store';
import { drawLoad } from './levels';
import { drawFindings } from './marks';
import type { Painter } from './painter';

const LEAST_WINDOW_PX = 4;

/** The load over the whole run, with a frame around the part that is in view. */
export function drawOverview(
  painter: Painter,
  run: Run,
  { view, cursor, report }: Session,
  height: number,
): void {
  const { scale } = painter;
  const whole = { top: 0, height };
  const left = Math.min(scale.x(view.from), scale.width - LEAST_WINDOW_PX);
  const right = Math.max(scale.x(view.to), left + LEAST_WINDOW_PX);

  painter.across('surface', whole);
  drawLoad(painter, run, { top: 5, height: height - 5 });
  painter.faded(0.65, () => {
    painter.box('sunken', -1, left, whole);
    painter.box('sunken', right, scale.width, whole);
  });
  drawFindings(painter, report?.findings ?? [], { top: 4, height });
  painter.box('text', scale.x(cursor.at), scale.x(cursor.at), whole);
  for (const x of [left, right - 2]) painter.box('accent', x, x + 2, whole);
  for (const top of [0, height - 1]) painter.box('accent', left, right, { top, height: 1 });
}
