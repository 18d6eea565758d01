export type { CallKind, Subject } from './call';
export { Context } from './context';
export { Cpu, type CpuOptions, type KernelLink, type StopReason } from './cpu';
/** @internal */
export { Continuation } from './outcome';
export { type Outcome, type Procedure, stepsOf } from './outcome';
export { userFrameOf } from './user-frame';
