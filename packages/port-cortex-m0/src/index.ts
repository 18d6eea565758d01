export { REGISTERS } from '@rtos/cortex-m';
export { cortexM0 } from './cortex-m0';
