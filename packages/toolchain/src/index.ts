export { type BuildOptions, CPU_NAMES, type CpuName, type Level } from './flags';
export { isSource } from './sources';
