export type {
  AllocationLog,
  LogFormat,
  LoggedBlock,
  LogSummary,
  SizeReading,
  Tally,
} from './log/allocation-log';
export { parseBytes } from './log/fields';
export { LOG_LIMITS } from './log/limits';
export { type LogOptions, readAllocationLog } from './log/read-log';
export { heapMap } from './replay/heap-map';
export {
  type FreeSpace,
  type Replay,
  type ReplayFailure,
  replayLog,
  type ReplayOptions,
} from './replay/replay';
export { type DesignSizing, type RunOutcome, sizeForDesign } from './sizing/size-for-design';
export { type LogSizing, sizeForLog } from './sizing/size-for-log';
export { type HeapSize, type SearchOptions, smallestSize } from './sizing/smallest-size';
export { recordStress, type StressHistory, type StressSample } from './stress/history';
export { plotStress } from './stress/plot';
export { runStress, type StressObserver, type StressResult } from './stress/stress';
export { STRESS_GRID, STRESS_HEAP_BYTES, type StressCase } from './stress/stress-case';
