import type { Distribution, Statistics } from '@rtos/analysis';
import { formatTime } from '@rtos/core';
import { oneLine } from '@rtos/text';
import colours from 'picocolors';
import { table } from '../terminal/table';
import { inOneUnit, TABLE_COLUMNS, widthOf } from './columns';

const TITLE = 'times of';

interface Measure {
  /** Empty where it is that of the row above. */
  readonly owner: string;
  readonly name: string;
  readonly times: Distribution;
}

/** Every distribution that was not always zero. */
export function timesTable(statistics: Statistics, cpuClockHz: number): string {
  const measures = measuresOf(statistics);
  if (measures.length === 0) return '';
  const [heading = '', ...lines] = table(
    ['', 'count', 'min', 'mean', 'p99', 'max', '', 'worst at'],
    measures.map(({ name, times: { count, min, mean, p99, max, maxAt } }) => [
      ...[name, count],
      ...inOneUnit([min, mean, p99, max], cpuClockHz),
      formatTime(maxAt, cpuClockHz),
    ]),
  ).split('\n');
  // A name that does not fit beside its figures stands above them.
  const room = Math.max(2, TABLE_COLUMNS - widthOf(heading));
  const fitting = [TITLE, ...measures.map(({ owner }) => owner)].filter(({ length }) => length + 2 <= room);
  const indent = fitting.reduce((widest, { length }) => Math.max(widest, length + 2), 2);
  const lead = (name: string): string =>
    name.length + 2 <= indent ? name.padEnd(indent) : `${name}\n${' '.repeat(indent)}`;
  return [
    colours.dim(lead(TITLE)) + heading,
    ...measures.map(({ owner }, row) => lead(owner) + lines[row]),
  ].join('\n');
}

function measuresOf({
  tasks,
  interrupts,
  timers,
  mutexes,
  eventGroups,
  intervals,
  marks,
}: Statistics): Measure[] {
  const of = (owner: string, measures: Record<string, Distribution | undefined>): Measure[] =>
    Object.entries(measures)
      .flatMap(([name, times]) => (times && times.max > 0 ? [{ name, times }] : []))
      .map((measure, index) => ({ owner: index === 0 ? oneLine(owner) : '', ...measure }));
  return [
    ...tasks.flatMap(({ name, execution, response, endToEnd, jitter }) =>
      of(name, { execution, response, 'end to end': endToEnd, jitter }),
    ),
    ...interrupts.flatMap(({ name, latency, duration, wakeDelay }) =>
      of(name, { latency, duration, 'wake delay': wakeDelay }),
    ),
    ...timers.flatMap(({ name, latency, execution }) => of(name, { latency, execution })),
    ...mutexes.flatMap(({ name, hold, wait }) => of(name, { hold, wait })),
    ...eventGroups.flatMap(({ name, wait }) => of(name, { wait })),
    ...intervals.flatMap(({ name, duration }) => of(name, { duration })),
    ...marks.flatMap(({ name, spacing }) => of(name, { spacing })),
  ];
}
