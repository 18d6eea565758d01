import type { Statistics, Stretch } from '@rtos/analysis';
import { formatPriority, formatTime } from '@rtos/core';
import { formatCount, formatShare, oneLine } from '@rtos/text';
import { shortPath } from '../terminal/paths';
import { fittedTable, inOneUnit } from './columns';
import { timesTable } from './times';

/** Tables that fit in 80 columns. What has nothing to say is left out. */
export function statisticsText(statistics: Statistics, cpuClockHz: number): string {
  return [
    tasksTable(statistics, cpuClockHz),
    interruptsTable(statistics),
    timesTable(statistics, cpuClockHz),
    queuesTable(statistics),
    countsTable(statistics),
    valuesTable(statistics),
    [
      stretchLine('Longest with interrupts masked', statistics.longestMasked, cpuClockHz),
      stretchLine('Longest with the scheduler suspended', statistics.longestSuspended, cpuClockHz),
      heapLine(statistics, cpuClockHz),
    ]
      .filter(Boolean)
      .join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

const rowName = ({ name, instances }: { name: string; instances: number }): string =>
  instances > 1 ? `${name} ×${formatCount(instances)}` : name;

function tasksTable({ tasks, cycles }: Statistics, cpuClockHz: number): string {
  const [unit] = inOneUnit([], cpuClockHz, cycles);
  const suspends = tasks.some(({ cyclesIn }) => cyclesIn.suspended > 0);
  const states = ['running', 'ready', 'blocked', ...(suspends ? (['suspended'] as const) : [])] as const;
  return fittedTable(
    [`task (${unit})`, 'priority', 'CPU', ...states, 'preempted', 'headroom'],
    tasks.map(({ priority, cpuShare, cyclesIn, preemptions, stack, ...task }) => [
      rowName(task),
      priority ?? '-',
      formatShare(cpuShare),
      ...inOneUnit(
        states.map((state) => cyclesIn[state]),
        cpuClockHz,
        cycles,
      ).slice(0, -1),
      preemptions,
      stack?.declared ? `${stack.headroomBytes} B` : '-',
    ]),
  );
}

/** The port's own handlers are worth a row only if they took time or were lost. */
function interruptsTable({ interrupts }: Statistics): string {
  return fittedTable(
    ['interrupt', 'priority', 'CPU', 'runs', 'lost'],
    interrupts
      .filter(({ role, cpuShare, lost }) => role === 'device' || cpuShare > 0 || lost > 0)
      .map(({ name, priority = 0, cpuShare, count, lost }) => [
        ...[name, formatPriority(priority), formatShare(cpuShare)],
        ...[count, lost],
      ]),
  );
}

function queuesTable({ queues }: Statistics): string {
  return fittedTable(
    ['object', 'kind', 'peak', 'capacity', 'sends', 'failed'],
    queues.map(({ kind, peakLevel, capacity, sends, failedSends, ...queue }) => [
      ...[rowName(queue), kind.replace('-', ' ')],
      ...[peakLevel, capacity, sends, failedSends],
    ]),
  );
}

function countsTable({ timers, eventGroups, marks, intervals }: Statistics): string {
  return [
    fittedTable(
      ['timer', 'callbacks'],
      timers.map((timer) => [rowName(timer), timer.callbacks]),
    ),
    fittedTable(
      ['event group', 'sets', 'waits', 'timeouts'],
      eventGroups.map((group) => [rowName(group), group.sets, group.wait?.count ?? 0, group.timeouts]),
    ),
    fittedTable(
      ['mark', 'count', 'unfinished'],
      [
        ...marks.map(({ name, count }) => [name, count, '-']),
        ...intervals.map(({ name, duration, unfinished }) => [name, duration?.count ?? 0, unfinished]),
      ],
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function valuesTable({ values }: Statistics): string {
  return fittedTable(
    ['value', 'count', 'min', 'mean', 'max', 'last'],
    values.map(({ name, count, min, mean, max, last }) => [name, count, min, mean, max, last]),
  );
}

function stretchLine(title: string, stretch: Stretch | undefined, cpuClockHz: number): string {
  if (stretch === undefined) return '';
  const { cycles, at, who, source } = stretch;
  const place = source ? ` (${shortPath(source.file)}:${source.line})` : '';
  const when = `${formatTime(cycles, cpuClockHz)} from ${formatTime(at, cpuClockHz)}`;
  return `${title}: ${when},\n  ${oneLine(`by "${who.name}"${place}`)}`;
}

function heapLine({ heap }: Statistics, cpuClockHz: number): string {
  if (heap === undefined) return '';
  const { name, totalBytes, freeBytes, minimumFreeBytes, minimumFreeAt, failures } = heap;
  const [total, free, fewest] = [totalBytes, freeBytes, minimumFreeBytes].map((bytes) => formatCount(bytes));
  const failed = failures > 0 ? `; ${formatCount(failures)} failed` : '';
  const at = formatTime(minimumFreeAt, cpuClockHz);
  return oneLine(`${name}: ${free} of ${total} bytes free, low-water mark ${fewest} at ${at}${failed}`);
}
