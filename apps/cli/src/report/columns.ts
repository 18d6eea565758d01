import type { Cycles } from '@rtos/core';
import { type Cell, table } from '../terminal/table';
import { stripVTControlCharacters } from 'node:util';

export const TABLE_COLUMNS = 80;

const UNITS = [
  { name: 's', seconds: 1 },
  { name: 'ms', seconds: 1e-3 },
  { name: 'µs', seconds: 1e-6 },
] as const;

/** Times as figures in one unit, that of the longest, and then the unit. */
export function inOneUnit(
  times: readonly Cycles[],
  cpuClockHz: number,
  longest: Cycles = Math.max(...times),
): string[] {
  const unit = UNITS.find(({ seconds }) => longest / cpuClockHz >= seconds) ?? UNITS[2];
  return [...times.map((cycles) => (cycles / cpuClockHz / unit.seconds).toFixed(3)), unit.name];
}

export function widthOf(text: string): number {
  return stripVTControlCharacters(text)
    .split('\n')
    .reduce((widest, { length }) => Math.max(widest, length), 0);
}

/** Leaves out a column that holds only dashes. What does not fit goes into a second table, which repeats the first column. */
export function fittedTable(heading: readonly string[], rows: readonly (readonly Cell[])[]): string {
  if (rows.length === 0) return '';
  const draw = (columns: readonly number[]): string =>
    table(
      columns.map((index) => heading[index] ?? ''),
      rows.map((row) => columns.map((index) => row[index] ?? '')),
    );
  const parts: number[][] = [];
  for (let index = 1; index < heading.length; index++) {
    if (rows.every((row) => row[index] === '-')) continue;
    const last = parts.at(-1);
    if (last && widthOf(draw([...last, index])) <= TABLE_COLUMNS) last.push(index);
    else parts.push([0, index]);
  }
  return parts.map(draw).join('\n\n');
}
