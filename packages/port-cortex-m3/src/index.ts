export { REGISTERS } from '@rtos/cortex-m';
export { cortexM3 } from './cortex-m3';
