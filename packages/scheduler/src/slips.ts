import type { Cycles } from '@rtos/core';

/** Warns of what the compiler would refuse in C, and what TypeScript lets through when it is run unchecked. */
export interface Slips {
  checkOptions<Options extends object>(
    method: string,
    options: Options,
    names: readonly (keyof Options & string)[],
  ): void;
  /** `rtos.us` or `rtos.ms` has given this number. */
  noteCycles(cycles: Cycles, unit: 'us' | 'ms', amount: number): void;
  /** This number is taken as ticks. */
  checkTicks(ticks: number): void;
}
