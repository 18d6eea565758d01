import { formatTime } from '@rtos/core';
import type { System } from '@rtos/system';

/** What the way that a design was run leaves open, whatever happened in it. */
export function describeLimits(
  { status, now, duration, settings, design }: System,
  cpuLoad: number | undefined,
): string[] {
  const time = (cycles: number): string => formatTime(cycles, settings.cpuClockHz);
  const isFree = !('image' in design) && Object.values(design.costs ?? {}).every((cycles) => !cycles);
  return [
    status === 'paused' && now < duration && `It was stopped after ${time(now)} of ${time(duration)}.`,
    isFree &&
      (cpuLoad === 0
        ? 'Nothing had a cost, so nothing could be late. Add work to the code, and set costs.'
        : 'Kernel calls, switches and interrupt entry had no cost. Set costs to count them.'),
  ].filter((sentence) => sentence !== false);
}
