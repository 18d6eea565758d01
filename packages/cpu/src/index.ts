export { type Outcome, stepsOf, type Subject } from './call';
export { Context } from './context';
export { Cpu, type CpuOptions, type KernelLink, type StopReason } from './cpu';
export { userFrameOf } from './user-frame';
