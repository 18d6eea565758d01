import { type Address, type Heap, type HeapScheme, InputError, isFault } from '@rtos/core';
import { checkCase, STRESS_HEAP_BYTES, type StressCase } from './stress-case';

export interface StressResult {
  /** The iteration, from 1, of the first failed allocation. Null for a pass. */
  readonly failedAt: number | null;
  /** How many allocations and frees succeeded. */
  readonly operations: number;
}

/** Looks at the heap after each iteration, and at the moment of a failure. */
export type StressObserver = (iteration: number, heap: Heap, hasFailed: boolean) => void;

/**
 * One run of the fragmentation experiment. Each iteration allocates blocks of random size until no more than `minFree`
 * bytes are free, then frees random blocks until `maxFree` are.
 */
export function runStress(
  scheme: HeapScheme,
  stressCase: StressCase,
  observe?: StressObserver,
): StressResult {
  checkCase(stressCase);
  const heap = scheme.create({ totalSize: STRESS_HEAP_BYTES });
  if (heap.freeBytes === undefined) {
    throw new InputError(`The experiment steers by the free size, and ${scheme.name} has no such figure.`);
  }
  // A request for nothing makes a lazy heap set itself up.
  heap.allocate(0);
  try {
    return churn(heap, stressCase, observe);
  } catch (error) {
    if (!isFault(error) || error.code !== 'heap-1-free') throw error;
    throw new InputError(`The experiment frees blocks, which ${scheme.name} cannot do.`);
  }
}

function churn(heap: Heap, stressCase: StressCase, observe?: StressObserver): StressResult {
  const { minBlock, maxBlock, minFree, maxFree, iterations } = stressCase;
  const sizeCount = maxBlock - minBlock + 1;
  const live: Address[] = [];
  let random = stressCase.seed | 0;
  let operations = 0;

  for (let iteration = 1; iteration <= iterations; iteration++) {
    for (; (heap.freeBytes ?? 0) > minFree; operations++) {
      random = xorshift32(random);
      const address = heap.allocate(minBlock + remainderOf(random, sizeCount));
      if (address === 0) {
        observe?.(iteration, heap, true);
        return { failedAt: iteration, operations };
      }
      live.push(address);
    }
    for (; (heap.freeBytes ?? 0) < maxFree && live.length > 0; operations++) {
      random = xorshift32(random);
      const index = remainderOf(random, live.length);
      heap.free(live[index] ?? 0);
      live[index] = live[live.length - 1] ?? 0;
      live.pop();
    }
    observe?.(iteration, heap, false);
  }
  return { failedAt: null, operations };
}

function xorshift32(state: number): number {
  const first = state ^ (state << 13);
  const second = first ^ (first >>> 17);
  return second ^ (second << 5);
}

/** `%` on unsigned 32-bit numbers. The shifts keep it an integer division, which is far quicker. */
function remainderOf(value: number, divisor: number): number {
  return ((value >>> 0) % (divisor >>> 0)) | 0;
}
