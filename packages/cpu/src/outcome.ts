import type { Operation, Steps } from '@rtos/core';

/**
 * The rest of a call, to be done after one `yield`. It stands where a generator would, on the few paths where making
 * and resuming one costs as much as the work.
 */
export abstract class Continuation<Result> {
  abstract proceed(): Outcome<Result>;
}

/** @deprecated Use a generator. These are steps written out by hand, as their own iterator and its result. */
export interface Procedure<Result> extends Operation<Result>, Iterator<void, Result, void> {
  readonly [Symbol.toStringTag]: 'Procedure';
}

export type Pausable<Result> = Steps<Result | Continuation<Result>> | Procedure<Result>;

/** What the body of a call gives: its result or, if it has to pause on the way, what is left to do. */
export type Outcome<Result> = Result | Continuation<Result> | Pausable<Result>;

export function isSteps<Result>(outcome: Outcome<Result>): outcome is Pausable<Result> {
  if (typeof outcome !== 'object' || outcome === null) return false;
  const tag = (outcome as Record<symbol, unknown>)[Symbol.toStringTag];
  return tag === 'Generator' || tag === 'Procedure';
}

/** Lets steps go on through an outcome: `yield* stepsOf(send(queue, item))`. */
export function* stepsOf<Result>(first: Outcome<Result>): Steps<Result> {
  for (let outcome = first; ;) {
    const end = isSteps(outcome) ? yield* outcome : outcome;
    if (!(end instanceof Continuation)) return end as Result;
    yield;
    outcome = end.proceed();
  }
}
