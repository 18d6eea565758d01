import { InputError } from '@rtos/core';

/** The size of the heap in the fragmentation experiment. */
export const STRESS_HEAP_BYTES = 100_000;

/** The settings of one run of the fragmentation experiment. Sizes are in bytes. */
export interface StressCase {
  readonly minBlock: number;
  readonly maxBlock: number;
  readonly minFree: number;
  readonly maxFree: number;
  /** The first state of xorshift32. */
  readonly seed: number;
  readonly iterations: number;
}

/** The cases of the whole experiment: each largest block with each band of free bytes and each seed. */
export const STRESS_GRID = {
  minBlock: 100,
  maxBlocks: [
    500, 1000, 2000, 3000, 4000, 5000, 6000, 7000, 9000, 11_000, 12_000, 13_000, 15_000, 17_000, 20_000,
  ],
  /** From the roomiest to the tightest. */
  bands: [8, 7, 6, 5, 4, 3, 2, 1].map((step) => ({ minFree: step * 10_000, maxFree: (step + 1) * 10_000 })),
  seeds: [1, 2, 3],
  iterations: 100_000,
} as const;

export function checkCase({ minBlock, maxBlock, minFree, maxFree, seed, iterations }: StressCase): void {
  checkRange('The smallest block', minBlock, 1, STRESS_HEAP_BYTES);
  checkRange('The largest block', maxBlock, minBlock, STRESS_HEAP_BYTES);
  checkRange('The lower limit of free bytes', minFree, 0, STRESS_HEAP_BYTES - 1);
  checkRange('The upper limit of free bytes', maxFree, minFree + 1, STRESS_HEAP_BYTES);
  // xorshift32 never leaves 0.
  checkRange('The seed', seed, 1, 0xffffffff);
  checkRange('The number of iterations', iterations, 1, 1_000_000_000);
}

function checkRange(subject: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new InputError(`${subject} must be a whole number from ${min} to ${max}, not ${value}.`);
}
