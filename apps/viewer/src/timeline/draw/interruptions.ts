import type { Id } from '@rtos/core';
import { type CpuSpans, type Spans, spansBetween } from '@rtos/timeline';
import type { Band, Painter } from './painter';

const LEAST_PX_EACH = 4;

/** Pales the parts of a running task or handler in which a handler had the processor instead. */
export function shadeInterruptions(
  painter: Painter,
  cpu: CpuSpans,
  spans: Spans,
  row: number,
  band: Band,
  isOther: (actor: Id) => boolean,
): void {
  const { scale } = painter;
  const from = Math.max(spans.start[row] as number, scale.from);
  const to = Math.min(spans.end[row] as number, scale.to);
  const widthPx = (to - from) / scale.cyclesPerPx;
  if (widthPx < LEAST_PX_EACH) return;
  const owners = spansBetween(cpu, from, to);
  if ((owners.to - owners.from - 2) * LEAST_PX_EACH > widthPx) return;

  for (let owner = owners.from; owner < owners.to; owner++) {
    const start = Math.max(cpu.start[owner] as number, from);
    const end = Math.min(cpu.end[owner] as number, to);
    if (end - start < scale.cyclesPerPx || !isOther(cpu.actor[owner] as number)) continue;
    painter.faded(0.6, () => painter.box('surface', scale.x(start), scale.x(end), band));
  }
}
