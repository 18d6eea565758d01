export type { Chip, CoreName } from './cores';
export { EXCEPTIONS } from './exceptions';
export type { FaultCause } from './faults';
export { CortexMHardware } from './hardware';
export type { HardwareHooks } from './hooks';
export type { Nvic } from './nvic';
export { type CoreShape, CortexM } from './port/cortex-m';
export { registerWord } from './port/frame';
export { REGISTERS } from './registers';
