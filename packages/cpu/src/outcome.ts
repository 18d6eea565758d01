import type { Steps } from '@rtos/core';

/** Steps that are written out by hand, for the few places where creating a generator would cost more than the work. */
export abstract class Procedure<Result> {
  value: Result | undefined = undefined;
  done: boolean = false;

  /** Goes on until it has to pause, or has called `finish`. */
  protected abstract advance(): void;

  next(): IteratorResult<void, Result> {
    this.advance();
    return this as IteratorResult<void, Result>;
  }

  [Symbol.iterator](): Iterator<void, Result, void> {
    return this;
  }

  protected finish(result: Result): void {
    this.value = result;
    this.done = true;
  }
}

export type Pausable<Result> = Steps<Result> | Procedure<Result>;

/** A result, or the steps that lead to it. */
export type Outcome<Result> = Result | Pausable<Result>;

export function isSteps<Result>(outcome: Outcome<Result>): outcome is Pausable<Result> {
  if (typeof outcome !== 'object' || outcome === null) return false;
  return (
    outcome instanceof Procedure || (outcome as Record<symbol, unknown>)[Symbol.toStringTag] === 'Generator'
  );
}

/** Lets steps go on through an outcome: `yield* stepsOf(send(queue, item))`. */
export function* stepsOf<Result>(outcome: Outcome<Result>): Steps<Result> {
  return isSteps(outcome) ? yield* outcome : outcome;
}
