import type { RtosEvent } from '@rtos/core';
import { formatDuration } from '@rtos/text';
import type { Run } from '../../session/store';
import type { InterruptRow, TaskRow } from '../layout/lanes';
import { type Band, middleOf, type Painter } from './painter';

/** What a replay changed: an arrow from where an interrupt was due to where it came, or along work that took longer. */
export function drawVariations(
  painter: Painter,
  { timeline }: Run,
  lane: InterruptRow | TaskRow,
  band: Band,
): void {
  const { scale } = painter;
  for (const variation of timeline.variations) {
    const { what, from, cycles } = variation;
    if (from > scale.to || from + cycles < scale.from || !isVariationOf(lane, variation)) continue;
    const [left, right] = [scale.x(from), scale.x(from + cycles)];
    const y = what === 'work' ? band.top + band.height - 2 : Math.round(middleOf(band));
    painter.box('inherited', left, left, { top: y - 4, height: 9 });
    painter.box('inherited', left, right - 2, { top: y, height: 1 });
    painter.arrowHead('inherited', right, y + 0.5);
    if (what === 'work') continue;
    const wordings = (): string[] => [`moved by ${formatDuration(cycles, timeline.cpuClockHz)}`, 'moved'];
    painter.label('inherited', left + 4, right - 6, { top: y - 6, height: 12 }, wordings, {
      backing: 'surface',
      repeats: true,
    });
  }
}

function isVariationOf(lane: InterruptRow | TaskRow, { what, name }: RtosEvent<'varied'>): boolean {
  return what !== 'tick' && name === lane.name && (what === 'work' || lane.kind === 'interrupt');
}
