export { REGISTERS } from '@rtos/cortex-m';
export { CortexM0, cortexM0 } from './cortex-m0';
