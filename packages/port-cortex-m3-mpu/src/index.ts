export type { MemoryRegion, RegionAccess } from '@rtos/core';
export { REGISTERS } from '@rtos/cortex-m';
export { cortexM3Mpu, type MpuPortOptions } from './cortex-m3-mpu';
export { explainLockedStack } from './explanations';
export { type MpuMemoryMap, REGION_NAMES } from './regions';
export { TaskProtection } from './task-protection';
