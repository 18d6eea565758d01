import type { HeapScheme } from '@rtos/core';
import { runStress } from './stress';
import type { StressCase } from './stress-case';

export interface StressSample {
  readonly iteration: number;
  readonly freeBlockCount: number;
  readonly meanFreeBlockBytes: number;
}

/** How the free list of one scheme changed during a run. */
export interface StressHistory {
  readonly scheme: string;
  readonly failedAt: number | null;
  readonly samples: readonly StressSample[];
}

/** Samples thin out as a run goes on: heap_2 may be done in fifty iterations, and heap_4 last a hundred thousand. */
const SAMPLE_GROWTH = 1.02;

/** Runs one case and samples the free list at the end of iterations, and at a failure. */
export function recordStress(scheme: HeapScheme, stressCase: StressCase): StressHistory {
  const samples: StressSample[] = [];
  let due = 1;
  const { failedAt } = runStress(scheme, stressCase, (iteration, heap, hasFailed) => {
    if (iteration < due && iteration < stressCase.iterations && !hasFailed) return;
    due = iteration * SAMPLE_GROWTH;
    const freeBlockCount = heap.freeBlocks().length;
    samples.push({
      iteration,
      freeBlockCount,
      meanFreeBlockBytes: (heap.freeBytes ?? 0) / (freeBlockCount || 1),
    });
  });
  return { scheme: scheme.name, failedAt, samples };
}
