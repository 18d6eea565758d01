export { REGISTERS } from '@rtos/cortex-m';
export { CortexM3, cortexM3 } from './cortex-m3';
/** @internal */
export { aboveCeiling } from './faults';
