export type { CallKind, Subject } from './call';
export { Context } from './context';
export { Cpu, type StopReason } from './cpu';
export type { CpuOptions, KernelLink } from './options';
export { Continuation, type Outcome, type Procedure, stepsOf } from './outcome';
export { userFrameOf } from './user-frame';
