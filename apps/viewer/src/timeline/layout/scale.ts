import type { Cycles } from '@rtos/core';
import { formatMoment } from '@rtos/text';
import { clamp, lengthOf, type Range } from './range';

/** Far enough off the canvas to be unseen, and near enough for its 32-bit arithmetic. */
const OFF_SCREEN_PX = 1000;
const LEAST_RULER_GAP_PX = 110;

/** Maps time to pixels and back. */
export class Scale implements Range {
  readonly from: Cycles;
  readonly to: Cycles;
  readonly cyclesPerPx: number;

  constructor(
    view: Range,
    readonly width: number,
  ) {
    this.from = view.from;
    this.to = view.to;
    this.cyclesPerPx = lengthOf(view) / Math.max(1, width);
  }

  /** A whole pixel, so that edges are sharp. */
  x(time: Cycles): number {
    return clamp(
      Math.round((time - this.from) / this.cyclesPerPx),
      -OFF_SCREEN_PX,
      this.width + OFF_SCREEN_PX,
    );
  }

  time(x: number): Cycles {
    return this.from + x * this.cyclesPerPx;
  }
}

export interface RulerMark {
  readonly x: number;
  readonly label: string;
}

/** Round times, 1, 2 or 5 of some unit apart. */
export function rulerMarks(scale: Scale, cpuClockHz: number): RulerMark[] {
  const leastSeconds = (LEAST_RULER_GAP_PX * scale.cyclesPerPx) / cpuClockHz;
  const power = 10 ** Math.floor(Math.log10(leastSeconds));
  const gap = ([1, 2, 5].find((times) => times * power >= leastSeconds) ?? 10) * power * cpuClockHz;
  const first = Math.max(0, Math.ceil(scale.from / gap));
  const count = Math.floor(scale.to / gap) - first + 1;
  return Array.from({ length: count }, (_, index) => {
    const at = (first + index) * gap;
    return { x: scale.x(at), label: formatMoment(at, cpuClockHz, gap) };
  });
}
