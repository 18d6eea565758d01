import type { Distribution, Statistics, Stretch } from '@rtos/analysis';
import { type Cycles, formatPriority, formatTime } from '@rtos/core';
import { formatCount, formatDuration, formatShare, oneLine } from '@rtos/text';
import { shortPath } from '../terminal/paths';
import { type Cell, table } from '../terminal/table';

type Time = (cycles: Cycles | undefined) => string;

/** Tables that fit in 100 columns. What has nothing to say is left out. */
export function statisticsText(statistics: Statistics, cpuClockHz: number): string {
  const time: Time = (cycles) => (cycles === undefined ? '-' : formatDuration(cycles, cpuClockHz));
  const moment = (cycles: Cycles): string => formatTime(cycles, cpuClockHz);
  return [
    tasksTable(statistics, time),
    interruptsTable(statistics),
    timesTable(statistics, time, moment),
    queuesTable(statistics),
    [
      stretchLine('Longest with interrupts masked', statistics.longestMasked, time, moment),
      stretchLine('Longest with the scheduler suspended', statistics.longestSuspended, time, moment),
      heapLine(statistics, moment),
    ]
      .filter(Boolean)
      .join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

const tableIfAny = (heading: string[], rows: Cell[][]): string =>
  rows.length > 0 ? table(heading, rows) : '';

const rowName = ({ name, instances }: { name: string; instances: number }): string =>
  instances > 1 ? `${name} ×${formatCount(instances)}` : name;

function tasksTable({ tasks }: Statistics, time: Time): string {
  return tableIfAny(
    ['task', 'priority', 'CPU', 'running', 'ready', 'blocked', 'suspended', 'preempted', 'stack free'],
    tasks.map(({ priority, cpuShare, cyclesIn, preemptions, stack, ...task }) => [
      rowName(task),
      priority ?? '-',
      formatShare(cpuShare),
      ...[cyclesIn.running, cyclesIn.ready, cyclesIn.blocked, cyclesIn.suspended].map(time),
      preemptions,
      stack?.declared ? `${stack.headroomBytes} B` : '-',
    ]),
  );
}

/** The port's own handlers are worth a row only if they took time or were lost. */
function interruptsTable({ interrupts }: Statistics): string {
  return tableIfAny(
    ['interrupt', 'priority', 'CPU', 'runs', 'lost'],
    interrupts
      .filter(({ role, cpuShare, lost }) => role === 'device' || cpuShare > 0 || lost > 0)
      .map(({ name, priority = 0, cpuShare, count, lost }) => [
        name,
        formatPriority(priority),
        formatShare(cpuShare),
        count,
        lost,
      ]),
  );
}

function timesTable(
  { tasks, interrupts, mutexes }: Statistics,
  time: Time,
  moment: (at: Cycles) => string,
): string {
  const rowsOf = (name: string, measures: Record<string, Distribution | undefined>): Cell[][] =>
    Object.entries(measures)
      .flatMap(([measure, times]) => (times && times.max > 0 ? [{ measure, ...times }] : []))
      .map(({ measure, count, min, mean, p99, max, maxAt }, index) => [
        index === 0 ? name : '',
        measure,
        count,
        ...[min, mean, p99, max].map(time),
        moment(maxAt),
      ]);
  return tableIfAny(
    ['times of', '', 'count', 'min', 'mean', 'p99', 'max', 'worst at'],
    [
      ...tasks.flatMap(({ name, execution, response, jitter }) =>
        rowsOf(name, { execution, response, jitter }),
      ),
      ...interrupts.flatMap(({ name, latency, duration, wakeDelay }) =>
        rowsOf(name, { latency, duration, 'to task': wakeDelay }),
      ),
      ...mutexes.flatMap(({ name, hold, wait }) => rowsOf(name, { held: hold, 'waited for': wait })),
    ],
  );
}

function queuesTable({ queues }: Statistics): string {
  return tableIfAny(
    ['object', 'kind', 'peak', 'capacity', 'sends', 'failed'],
    queues.map(({ kind, peakLevel, capacity, sends, failedSends, ...queue }) => [
      ...[rowName(queue), kind.replace('-', ' ')],
      ...[peakLevel, capacity, sends, failedSends],
    ]),
  );
}

function stretchLine(
  title: string,
  stretch: Stretch | undefined,
  time: Time,
  moment: (at: Cycles) => string,
): string {
  if (stretch === undefined) return '';
  const { cycles, at, who, source } = stretch;
  const place = source ? ` (${shortPath(source.file)}:${source.line})` : '';
  return oneLine(`${title}: ${time(cycles)} from ${moment(at)}, by "${who.name}"${place}`);
}

function heapLine({ heap }: Statistics, moment: (at: Cycles) => string): string {
  if (heap === undefined) return '';
  const { name, totalBytes, freeBytes, minimumFreeBytes, minimumFreeAt, failures } = heap;
  const [total, free, fewest] = [totalBytes, freeBytes, minimumFreeBytes].map((bytes) => formatCount(bytes));
  const failed = failures > 0 ? `; ${formatCount(failures)} failed` : '';
  return oneLine(
    `${name}: ${free} of ${total} bytes free, low-water mark ${fewest} at ${moment(minimumFreeAt)}${failed}`,
  );
}
