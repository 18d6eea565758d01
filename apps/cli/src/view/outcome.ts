import type { InputError } from '@rtos/core';

export interface Recorded {
  readonly bytes: Uint8Array;
  /** The source files that it names, where that is known without reading it. */
  readonly files?: readonly string[];
  /** There if the run was cut short. */
  readonly note?: string;
}

/** An `InputError` as plain data, or the report of a mistake of our own. */
export type Failure = Pick<InputError, 'message' | 'source'> & { readonly isOurs?: boolean };

/** What comes of reading or running the file once. */
export type Outcome = Recorded | { readonly failure: Failure };
