import { InputError } from '@rtos/core';
import { formatCount, MAX_LINE_LENGTH } from '@rtos/text';

/** What the log reader refuses to go beyond. */
export const LOG_LIMITS = Object.freeze({
  lines: 100_000_000,
  lineLength: MAX_LINE_LENGTH,
  /** Allocations and frees. */
  operations: 10_000_000,
  /** Blocks that are allocated at one time. */
  liveBlocks: 2_000_000,
  idLength: 256,
  patternLength: 1000,
});

/** Refuses an `amount` beyond the limit. `what` is a plural, such as "lines". */
export function checkLimit(limit: keyof typeof LOG_LIMITS, amount: number, what: string): void {
  if (amount <= LOG_LIMITS[limit]) return;
  throw new InputError(`This goes past the limit of ${formatCount(LOG_LIMITS[limit])} ${what}.`);
}
