import { InputError } from '@rtos/core';
import { formatCount } from '@rtos/text';

/** What the reader refuses to go beyond. Vendors' largest chip headers stay well inside. */
export const HEADER_LIMITS = Object.freeze({
  /** Of one file. */
  fileBytes: 8 << 20,
  /** Of all files together, each counted as often as it is included. */
  totalBytes: 32 << 20,
  /** Of a line with its continuations. */
  lineLength: 1 << 18,
  includes: 10_000,
  /** Of includes, of conditionals, of brackets and operators, and of macro calls in arguments. */
  nesting: 200,
  /** Tokens that all macro expansions together may handle. */
  expansionTokens: 2_000_000,
  warnings: 10_000,
});

type Limit = keyof typeof HEADER_LIMITS;

const SIZE_LIMITS: readonly Limit[] = ['fileBytes', 'totalBytes'];

/** Refuses an `amount` beyond the limit. `what` is a plural, such as "nested includes". */
export function checkLimit(limit: Limit, amount: number, what: string): void {
  const most = HEADER_LIMITS[limit];
  if (amount <= most) return;
  const shown = SIZE_LIMITS.includes(limit) ? `${most >> 20} MiB` : formatCount(most);
  throw new InputError(`This goes past the limit of ${shown} ${what}.`);
}
