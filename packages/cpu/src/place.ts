import type { SourceLocation } from '@rtos/core';

/** A line of the design, or a call whose line is not known. */
export interface Place {
  readonly location: SourceLocation | undefined;
  /** By the name of the next call, and then of its subject. */
  readonly steps: Map<string, Map<string, Step>>;
}

/** What has been learnt of where one call after a place comes from. */
export interface Step {
  samplesLeft: number;
  to: Place | undefined;
}
