// The columns of each table. A column either shows a figure, or the worst of a distribution.
import type {
  Distribution,
  InterruptStatistics,
  MutexStatistics,
  QueueStatistics,
  TaskStatistics,
} from '@rtos/analysis';
import { formatPriority } from '@rtos/core';
import { formatCount, formatShare } from '@rtos/text';
import type { ReactElement, ReactNode } from 'react';
import { formatBytes } from '../format';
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
    title: 'Preempted',
    key: ({ preemptions }) => preemptions,
    figure: ({ preemptions }) => formatCount(preemptions),
  },
  {
    title: 'Stack spare',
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
