export { type CoreShape, CortexM } from './cortex-m';
export { registerWord } from './frame';
export type { Nvic } from './nvic';
export { REGISTERS } from './registers';
