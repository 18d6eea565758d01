import type { Operation, Steps } from '@rtos/core';

/** @deprecated Use a generator. These are steps written out by hand, as their own iterator and its result. */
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
