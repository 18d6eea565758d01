import { InputError, isInputError } from '@rtos/core';
import { checkLimit } from './limits';

/** A line of a header. A `-D` option has none. */
export interface HeaderPlace {
  readonly file: string;
  readonly line?: number;
}

/** Something that the user should know, and that does not stop the reading. */
export interface HeaderWarning extends Partial<HeaderPlace> {
  /** Stable, for programs. docs/config-header.md lists them. */
  readonly code: string;
  readonly message: string;
}

/** Text that a C compiler would reject. It spoils one directive or one setting, and the reading goes on. */
export class CError extends Error {}

/** Runs `action`, and hands a mistake in the C text to `recover`. */
export function recovering<Result>(action: () => Result, recover: (reason: string) => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof CError) return recover(error.message);
    throw error;
  }
}

/** Runs `action`, and gives a refusal from it a place unless it has one. */
export function at<Result>(place: HeaderPlace | undefined, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw isInputError(error) && !error.source ? new InputError(error.message, place) : error;
  }
}

const LONGEST_EXCERPT = 120;

/** A user's text, cut to a length that fits in a message. */
export function excerpt(text: string): string {
  return text.length <= LONGEST_EXCERPT ? text : `${text.slice(0, LONGEST_EXCERPT)}…`;
}

/** Collects warnings, each message once. */
export class Warnings {
  private readonly byMessage = new Map<string, HeaderWarning>();
  private count = 0;

  add(code: string, message: string, place?: HeaderPlace): void {
    checkLimit('warnings', ++this.count, 'warnings in one header');
    if (!this.byMessage.has(message)) this.byMessage.set(message, { code, message, ...place });
  }

  get all(): HeaderWarning[] {
    return [...this.byMessage.values()];
  }
}
