import type { HeapScheme } from '@rtos/core';
import type { DesignSizing, LogSizing } from '@rtos/heap-lab';
import { showProgress } from '../terminal/progress';

export interface SizeReport {
  /** What was sized, in words and as JSON. */
  readonly heading: string;
  readonly about: object;
  readonly schemes: readonly (LogSizing | DesignSizing)[];
  /** The `configTOTAL_HEAP_SIZE` that it has now. */
  readonly configuredBytes: number | undefined;
}

export function withProgress<Result>(
  schemes: readonly HeapScheme[],
  sizeOne: (scheme: HeapScheme) => Result,
): Result[] {
  const progress = showProgress(schemes.length, 'schemes');
  try {
    return schemes.map((scheme) => {
      const result = sizeOne(scheme);
      progress.advance();
      return result;
    });
  } finally {
    progress.stop();
  }
}
