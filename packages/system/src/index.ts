export {
  type Body,
  type Cycles,
  type Duration,
  FOREVER,
  type Operation,
  type Steps,
  type TickDuration,
  type Ticks,
} from '@rtos/core';
export type { Task, TaskOptions } from '@rtos/scheduler';
export type { InterruptOptions } from './attach-interrupt';
export {
  defineSystem,
  type Design,
  isDesign,
  isHeapScheme,
  isPort,
  reviseDesign,
  type SystemOptions,
} from './design';
export type { InterruptsApi } from './interrupts-api';
export type { Rtos } from './rtos';
export { createSystem, type RunOptions, type Status, type System } from './system';
/** @internal */
export { raiseByTimetable } from './attach-interrupt';
