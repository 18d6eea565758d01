import { type Cycles, formatTime } from '@rtos/core';
import { oneLine } from '@rtos/text';
import colours from 'picocolors';
import type { Lane, Occupancy } from './occupancy';

const BARS = '▁▂▃▄▅▆▇█';
const INSTANT = '·';
const LONGEST_NAME = 20;
const KIND_ORDER: readonly Lane['kind'][] = ['interrupt', 'task', 'main'];
const KERNEL_HANDLERS = ['SVCall', 'PendSV', 'SysTick', 'Switch', 'Tick'];

/** A lane for each interrupt and task, the most urgent on top. A bar's height is its share of that column's time. */
export function drawTimeline(
  { lanes, slotCycles }: Occupancy,
  end: Cycles,
  cpuClockHz: number,
  width: number,
): string {
  // The kernel's own handlers, and main, are worth a lane only if they take time.
  const isShown = ({ name, kind, busy, ran }: Lane): boolean =>
    kind === 'main' || (kind === 'interrupt' && KERNEL_HANDLERS.includes(name))
      ? busy.some(Boolean)
      : kind === 'task' || ran.some(Boolean);
  const shown = lanes.filter(isShown).sort(byUrgency);
  if (end === 0 || shown.length === 0) return '';

  const names = shown.map(({ name }) => oneLine(name).slice(0, LONGEST_NAME));
  const nameWidth = Math.max(...names.map((name) => name.length));
  const slotCount = Math.ceil(end / slotCycles);
  const columns = Math.min(slotCount, Math.max(20, width - nameWidth - 4));
  const rows = shown.map((lane, index) => {
    const cells = Array.from({ length: columns }, (_, column) => {
      const from = Math.floor((column * slotCount) / columns);
      const to = Math.floor(((column + 1) * slotCount) / columns);
      return cellOf(
        lane,
        from,
        column === columns - 1 ? to + 1 : to,
        Math.min(end, to * slotCycles) - from * slotCycles,
      );
    });
    const paint =
      lane.kind === 'interrupt' ? colours.yellow : lane.name === 'IDLE' ? colours.dim : colours.cyan;
    return `${names[index]?.padEnd(nameWidth)} ${colours.dim('│')}${paint(cells.join(''))}${colours.dim('│')}`;
  });
  const axis = `${' '.repeat(nameWidth)} 0${formatTime(end, cpuClockHz).padStart(columns + 1)}`;
  return [...rows, colours.dim(axis)].join('\n');
}

function byUrgency(a: Lane, b: Lane): number {
  const byKind = KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind);
  return byKind || (a.kind === 'interrupt' ? a.priority - b.priority : b.priority - a.priority);
}

function cellOf({ busy, ran }: Lane, from: number, to: number, cycles: Cycles): string {
  const share = busy.subarray(from, to).reduce((sum, part) => sum + part, 0) / cycles;
  if (share > 0) return BARS.charAt(Math.min(BARS.length, Math.ceil(share * BARS.length)) - 1);
  return ran.subarray(from, to).includes(1) ? INSTANT : ' ';
}
