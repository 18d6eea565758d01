import type { Actor, Cycles, SourceLocation } from '@rtos/core';

/** When and where something was done, kept in case it turns out to be a cause. */
export interface Moment {
  readonly at: Cycles;
  readonly who: Actor;
  readonly source: SourceLocation | undefined;
}
