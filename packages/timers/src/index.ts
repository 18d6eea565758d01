// For designs.
export { pendFunctionCall, pendFunctionCallFromISR, timerTaskOf } from './pended-calls';
export { createTimer, Timer, type TimerOptions } from './timer';

// For packages that assemble a system or build kernel objects.
export type { IsrResult } from '@rtos/queue';
export { deferFromISR } from './pended-calls';
export { startTimerTask } from './timer-task';
