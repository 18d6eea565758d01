export { buildTimeline, readTimeline } from './build';
export { describeEvent, type EventDescription } from './describe-event';
export { describeTaskSpan } from './labels';
export { cpuLoadBetween } from './load';
export {
  ACTIVITIES,
  type ConsoleLines,
  type CpuSpans,
  type HeapTracks,
  type Instants,
  type InterruptLane,
  type InterruptSpans,
  type Link,
  type MaskSpans,
  type ObjectTrack,
  type Series,
  type Spans,
  TASK_STATES,
  type TaskLane,
  type TaskSpans,
  type Timeline,
  WAIT_REASONS,
  WAKE_CAUSES,
  type Wakes,
} from './model';
export { instantsBetween, type RowRange, spanAt, spansBetween, valueAt } from './search';
export { Coverage, type Extent, Extremes } from './summaries';
