// The columns of each table. A column either shows a figure, or the worst of a distribution.
import type {
  Distribution,
  EventGroupStatistics,
  InterruptStatistics,
  IntervalStatistics,
  MarkStatistics,
  MutexStatistics,
  QueueStatistics,
  TaskStatistics,
  TimerStatistics,
  ValueStatistics,
} from '@rtos/analysis';
import { formatPriority } from '@rtos/core';
import { formatCount, formatShare } from '@rtos/text';
import type { ReactElement, ReactNode } from 'react';
import { formatBytes, formatValue } from '../format';
import { Bar } from '../ui/bar';
import { MomentLink } from '../ui/links';

export type Column<Row> = { readonly title: string; readonly means?: string } & (
  | { readonly key: (row: Row) => number | string | undefined; readonly figure: (row: Row) => ReactNode }
  | { readonly distribution: (row: Row) => Distribution | undefined }
);

export const TASK_COLUMNS: Column<TaskStatistics>[] = [
  { title: 'Priority', key: ({ priority }) => priority, figure: ({ priority }) => priority },
  { title: 'CPU', key: ({ cpuShare }) => cpuShare, figure: ({ cpuShare }) => share(cpuShare) },
  {
    title: 'Response',
    means: "From a job's release to its completion",
    distribution: ({ response }) => response,
  },
  { title: 'Execution', means: 'The processor time of a job', distribution: ({ execution }) => execution },
  {
    title: 'Jitter',
    means: 'How far the time between starts was off the period',
    distribution: ({ jitter }) => jitter,
  },
  {
    title: 'End to end',
    means: 'From the interrupt or timer that set it off to the end of its job',
    distribution: ({ endToEnd }) => endToEnd,
  },
  {
    title: 'Preempted',
    key: ({ preemptions }) => preemptions,
    figure: ({ preemptions }) => formatCount(preemptions),
  },
  {
    title: 'Headroom',
    means: 'Where the task declares its use',
    key: ({ stack }) => (stack?.declared ? stack.headroomBytes : undefined),
    figure: ({ stack }) => (stack?.declared ? formatBytes(stack.headroomBytes) : undefined),
  },
];

export const INTERRUPT_COLUMNS: Column<InterruptStatistics>[] = [
  {
    title: 'Priority',
    key: ({ priority }) => priority,
    figure: ({ priority }) => (priority === undefined ? undefined : formatPriority(priority)),
  },
  { title: 'CPU', key: ({ cpuShare }) => cpuShare, figure: ({ cpuShare }) => share(cpuShare) },
  { title: 'Latency', means: 'From coming due to its first cycle', distribution: ({ latency }) => latency },
  { title: 'Duration', means: 'From entry to exit', distribution: ({ duration }) => duration },
  {
    title: 'Wake delay',
    means: 'From coming due until a task that it woke runs',
    distribution: ({ wakeDelay }) => wakeDelay,
  },
  { title: 'Runs', key: ({ count }) => count, figure: ({ count }) => formatCount(count) },
  { title: 'Lost', key: ({ lost }) => lost, figure: ({ lost }) => trouble(lost) },
];

export const QUEUE_COLUMNS: Column<QueueStatistics>[] = [
  { title: 'Kind', key: ({ kind }) => kind, figure: ({ kind }) => kind.replace('-', ' ') },
  {
    title: 'Peak',
    key: ({ peakLevel, capacity }) => peakLevel / capacity,
    figure: ({ peakAt, peakLevel, capacity }) => (
      <MomentLink at={peakAt} text={`${formatCount(peakLevel)} / ${formatCount(capacity)}`} />
    ),
  },
  { title: 'Sends', key: ({ sends }) => sends, figure: ({ sends }) => formatCount(sends) },
  {
    title: 'Failed sends',
    key: ({ failedSends }) => failedSends,
    figure: ({ failedSends }) => trouble(failedSends),
  },
];

export const MUTEX_COLUMNS: Column<MutexStatistics>[] = [
  { title: 'Takes', key: ({ takes }) => takes, figure: ({ takes }) => formatCount(takes) },
  { title: 'Hold', means: 'From a take to its give', distribution: ({ hold }) => hold },
  { title: 'Wait', means: 'Of the takes that had to wait', distribution: ({ wait }) => wait },
];

export const TIMER_COLUMNS: Column<TimerStatistics>[] = [
  plain('Callbacks', ({ callbacks }) => callbacks),
  { title: 'Latency', means: 'From its expiry to its callback', distribution: ({ latency }) => latency },
  { title: 'Execution', distribution: ({ execution }) => execution },
];

export const EVENT_GROUP_COLUMNS: Column<EventGroupStatistics>[] = [
  plain('Sets', ({ sets }) => sets),
  plain('Timeouts', ({ timeouts }) => timeouts),
  { title: 'Wait', distribution: ({ wait }) => wait },
];

export const INTERVAL_COLUMNS: Column<IntervalStatistics>[] = [
  { title: 'Duration', distribution: ({ duration }) => duration },
  plain('Unfinished', ({ unfinished }) => unfinished),
];

export const MARK_COLUMNS: Column<MarkStatistics>[] = [
  plain('Count', ({ count }) => count),
  { title: 'Spacing', means: 'From one to the next', distribution: ({ spacing }) => spacing },
];

export const VALUE_COLUMNS: Column<ValueStatistics>[] = [
  plain('Count', ({ count }) => count),
  plain('Least', ({ min }) => min),
  plain('Mean', ({ mean }) => mean),
  plain('Greatest', ({ max }) => max),
  plain('Last', ({ last }) => last),
];

function plain<Row>(title: string, key: (row: Row) => number): Column<Row> {
  return { title, key, figure: (row) => formatValue(key(row)) };
}

function share(value: number): ReactElement {
  return (
    <span className="share">
      {formatShare(value)}
      <Bar share={value} />
    </span>
  );
}

function trouble(count: number): ReactElement {
  return <span className={count > 0 ? 'trouble' : undefined}>{formatCount(count)}</span>;
}
