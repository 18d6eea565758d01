// A larger heap can fail where a smaller one works: on heap_2 the untouched remainder competes for the best fit, and on any
// scheme a remainder too small to split changes a block's size. So halving only finds an edge. The sizes on both sides of
// it are then tried one by one, and no figure is given that was not tried.

import { LARGEST_HEAP_BYTES } from '@rtos/heap-blocks';
import { alignDown, alignUp, InputError } from '@rtos/core';

export interface SearchOptions {
  /** No smaller size can work. The default is 0. */
  readonly atLeast?: number;
  /** The default is 1 GiB. */
  readonly atMost?: number;
  /** The distance between the sizes that are tried. The default is 8. */
  readonly step?: number;
  /** How many sizes may be tried on each side of the edge. The default is 256. */
  readonly trials?: number;
}

/** Sizes for `configTOTAL_HEAP_SIZE`, in bytes. Each was tried. */
export interface HeapSize {
  /** The smallest that was found to work. */
  readonly smallestBytes: number;
  /** Whether every step below it was tried, or is known to be too small. */
  readonly isProvenSmallest: boolean;
  /** It works, and so does every step from there to `verifiedUpToBytes`. */
  readonly recommendedBytes: number;
  readonly verifiedUpToBytes: number;
  /** A size above `smallestBytes` that fails, if one was found. */
  readonly largestFailingBytes: number | null;
}

/** How far above a recommended size the heap must go on working, as a share of it and in steps. */
const STEADY_SHARE = 0.25;
const STEADY_STEPS = 16;

/**
 * Finds the smallest heap for which `works` is true, or null if none is found.
 *
 * @example
 * smallestSize((totalSize) => heap4().create({ totalSize }).allocate(1000) !== 0)?.smallestBytes; // 1016
 */
export function smallestSize(works: (size: number) => boolean, options: SearchOptions = {}): HeapSize | null {
  const { atLeast = 0, atMost = LARGEST_HEAP_BYTES, step = 8, trials = 256 } = options;
  if (!Number.isInteger(step) || step < 1)
    throw new InputError(`The step must be a whole number from 1, not ${step}.`);
  const [floor, ceiling] = [alignUp(Math.max(1, atLeast), step), alignDown(atMost, step)];
  const passes = remembered(works);
  const edge = findEdge(passes, floor, ceiling, step);
  if (edge === undefined) return null;

  const lowestTried = Math.max(floor, edge - trials * step);
  let smallest = edge;
  for (let size = edge - step; size >= lowestTried; size -= step) if (passes(size)) smallest = size;

  let recommendedBytes = smallest;
  let verifiedUpToBytes = smallest;
  let largestFailingBytes: number | null = null;
  const goal = (): number =>
    recommendedBytes + Math.max(STEADY_STEPS * step, recommendedBytes * STEADY_SHARE);
  for (let size = smallest + step; size <= Math.min(ceiling, edge + trials * step); size += step) {
    if (size > edge && size > goal() && verifiedUpToBytes === size - step) break;
    if (!passes(size)) largestFailingBytes = size;
    else {
      if (verifiedUpToBytes !== size - step) recommendedBytes = size;
      verifiedUpToBytes = size;
    }
  }

  // heap_1 needs just one byte more than it hands out.
  let smallestBytes = smallest;
  while (smallestBytes > Math.max(1, smallest - step + 1) && passes(smallestBytes - 1)) smallestBytes--;
  return {
    smallestBytes,
    isProvenSmallest: lowestTried === floor,
    recommendedBytes,
    verifiedUpToBytes,
    largestFailingBytes,
  };
}

/** A size that passes while the step below it does not. It climbs in doubling strides, then halves. */
function findEdge(
  passes: (size: number) => boolean,
  floor: number,
  ceiling: number,
  step: number,
): number | undefined {
  if (floor > ceiling) return undefined;
  let failing = floor - step;
  let passing = floor;
  for (let stride = alignUp(Math.max(floor / 16, 32 * step), step); !passes(passing); stride *= 2) {
    if (passing === ceiling) return undefined;
    failing = passing;
    passing = Math.min(ceiling, passing + stride);
  }
  while (passing - failing > step) {
    const middle = alignDown((failing + passing) / 2, step);
    if (passes(middle)) passing = middle;
    else failing = middle;
  }
  return passing;
}

function remembered(works: (size: number) => boolean): (size: number) => boolean {
  const answers = new Map<number, boolean>();
  return (size) => {
    const answer = answers.get(size) ?? works(size);
    answers.set(size, answer);
    return answer;
  };
}
