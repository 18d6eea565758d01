export { isTrace, TRACE_VERSION, type TraceHeader } from './format/chunks';
export { type ReadOptions, readTrace } from './read';
export { encodeTrace, type Recording, recordTrace, streamTrace, type TraceOptions } from './record';
export { lastAtMost } from './search';
export type { Trace, TraceProblem } from './trace';
export type { ByteSink } from './writer';
