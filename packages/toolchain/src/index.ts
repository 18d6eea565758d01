export { type BuildOptions, CPU_NAMES, type CpuName, type Level, LEVELS } from './flags';
export { isSource } from './sources';
