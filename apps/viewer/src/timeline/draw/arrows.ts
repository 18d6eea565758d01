import { instantsBetween, type Wakes } from '@rtos/timeline';
import type { Rows } from '../layout/rows';
import { middleOf, type Painter } from './painter';

/** With less room than this for each, arrows would hide the lanes. */
const LEAST_PX_EACH = 14;
const HEAD_PX = 5;
/** From the middle of a task's lane to the edge of its block. */
const REACH_PX = 7;

/** From each give or send to the task that it woke. Over the pinned lanes go only those that end there. */
export function drawArrows(
  painter: Painter,
  wakes: Wakes,
  rows: Rows,
  scrollTop: number,
  isOverPinned: boolean,
): void {
  const { context, palette, scale } = painter;
  const shown = instantsBetween(wakes, scale.from, scale.to);
  if ((shown.to - shown.from) * LEAST_PX_EACH > scale.width) return;
  const onCanvas = (y: number): number => Math.max(-HEAD_PX, Math.min(y, context.canvas.height + HEAD_PX));

  context.strokeStyle = palette.text;
  painter.faded(0.5, () => {
    for (let wake = shown.from; wake < shown.to; wake++) {
      const [from, to] = [
        rows.of(wakes.from[wake] as number, scrollTop),
        rows.of(wakes.to[wake] as number, scrollTop),
      ];
      if (!from || !to || from.lane === to.lane) continue;
      if (isOverPinned && !from.isFixed && !to.isFixed) continue;
      if (!isOverPinned && (from.isFixed || to.isFixed)) continue;
      const direction = Math.sign(to.top - from.top);
      const [fromX, toX] = [
        scale.x(wakes.sentAt[wake] as number) + 0.5,
        scale.x(wakes.at[wake] as number) + 0.5,
      ];
      const [fromY, tipY] = [onCanvas(middleOf(from)), onCanvas(middleOf(to) - direction * REACH_PX)];
      const baseY = tipY - direction * HEAD_PX;
      context.beginPath();
      context.moveTo(fromX, fromY);
      context.lineTo(toX, baseY);
      context.stroke();
      painter.box('text', fromX - 1.5, fromX + 1.5, { top: fromY - 1, height: 3 });
      painter.triangle('text', toX, baseY, tipY, 3);
    }
  });
}
