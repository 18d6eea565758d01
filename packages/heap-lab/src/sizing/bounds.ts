import type { Layout } from '@rtos/core';
import { LARGEST_HEAP_BYTES } from '@rtos/heap-blocks';

/** About how many heap operations may be spent on each side of the edge. */
const OPERATION_BUDGET = 10_000_000;
/** What making a heap costs, in operations. */
const SET_UP_COST = 500;
const FEWEST_TRIALS = 8;

/** How many sizes to try when each costs this many heap operations. It is not a time, so the answer never varies. */
export function trialsFor(operations: number): number {
  return Math.max(FEWEST_TRIALS, Math.floor(OPERATION_BUDGET / (operations + SET_UP_COST)));
}

/** The top bit of a block's size is not part of it. */
export function largestHeapFor({ pointerSize }: Layout): number {
  return Math.min(LARGEST_HEAP_BYTES, 2 ** (8 * pointerSize - 1) - 1);
}
