export { analyse, type Analysis } from './analyse';
export { assertNoFindings, type AssertOptions } from './assert-no-findings';
export type { LeftOut } from './findings/allow-list';
export { formatFinding, type FormatOptions } from './findings/format';
export { type AnalysisOptions, parseWarningCode } from './options';
export type {
  Distribution,
  EventGroupStatistics,
  HeapUsage,
  HistogramBin,
  InterruptStatistics,
  IntervalStatistics,
  MarkStatistics,
  MutexStatistics,
  QueueStatistics,
  Statistics,
  Stretch,
  TaskStatistics,
  TimerStatistics,
  ValueStatistics,
} from './statistics/types';
