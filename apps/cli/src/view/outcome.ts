import type { InputError } from '@rtos/core';

export interface Recorded {
  readonly bytes: Uint8Array;
  /** There if the run was cut short. */
  readonly note?: string;
}

/** An `InputError` as plain data. */
export type Failure = Pick<InputError, 'message' | 'source'>;

/** What comes of reading or running the file once. */
export type Outcome = Recorded | { readonly failure: Failure };
