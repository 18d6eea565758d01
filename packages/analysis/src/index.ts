export { analyse, type Analysis } from './analyse';
export { assertNoFindings, type AssertOptions } from './assert-no-findings';
export { formatFinding, type FormatOptions } from './findings/format';
export { type AnalysisOptions, parseWarningCode } from './options';
export type {
  Distribution,
  HeapUsage,
  HistogramBin,
  InterruptStatistics,
  MutexStatistics,
  QueueStatistics,
  Statistics,
  Stretch,
  TaskStatistics,
} from './statistics/types';
