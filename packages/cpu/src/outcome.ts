import type { Operation, Steps } from '@rtos/core';

/**
 * Steps that are written out by hand, for the few places where creating a generator would cost more than the work.
 * It is its own iterator, and its own iterator's result.
 */
export interface Procedure<Result> extends Operation<Result>, Iterator<void, Result, void> {
  readonly [Symbol.toStringTag]: 'Procedure';
}

export type Pausable<Result> = Steps<Result> | Procedure<Result>;

/** A result, or the steps that lead to it. */
export type Outcome<Result> = Result | Pausable<Result>;

export function isSteps<Result>(outcome: Outcome<Result>): outcome is Pausable<Result> {
  if (typeof outcome !== 'object' || outcome === null) return false;
  const tag = (outcome as Record<symbol, unknown>)[Symbol.toStringTag];
  return tag === 'Procedure' || tag === 'Generator';
}

/** Lets steps go on through an outcome: `yield* stepsOf(send(queue, item))`. */
export function* stepsOf<Result>(outcome: Outcome<Result>): Steps<Result> {
  return isSteps(outcome) ? yield* outcome : outcome;
}
