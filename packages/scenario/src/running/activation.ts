import type { Operation, SourceLocation } from '@rtos/core';
import type { Rtos } from '@rtos/system';
import type { Action } from '../calls/definition';
import type { Variable } from './variable';

/** A statement, with its names looked up. */
export interface Step {
  readonly source: SourceLocation | undefined;
  readonly guard: Variable | undefined;
  /** Whether the guard must be other than 0 for the step to be taken. */
  readonly wanted: boolean;
  readonly action: Action;
  readonly target: Variable | undefined;
  /** Says that the call has returned. */
  readonly report: ((result: number) => void) | undefined;
}

/** One run of a function. It has steps of its own, which may keep state between the start and the return of a call. */
export class Activation implements Operation {
  readonly value = undefined;
  done: boolean = false;
  private index: number = 0;
  /** The call of the step at `index`, while it is paused. */
  private paused: Iterator<void, unknown, void> | undefined = undefined;
  private calledInThisRound: boolean = true;

  constructor(
    private readonly rtos: Rtos,
    private readonly steps: readonly Step[],
    private readonly repeatsFrom: number | undefined,
  ) {}

  [Symbol.iterator](): Iterator<void, void, void> {
    return this;
  }

  next(): IteratorResult<void, void> {
    this.done = this.advance();
    return this;
  }

  /** Makes it ready to run from the top again. */
  rewind(): this {
    this.index = 0;
    this.paused = undefined;
    return this;
  }

  /** False if it has to pause. */
  private advance(): boolean {
    const { steps, repeatsFrom } = this;
    for (;;) {
      for (; this.index < steps.length; this.index++) {
        if (!this.take(steps[this.index] as Step)) return false;
      }
      if (repeatsFrom === undefined) return true;
      const called = this.calledInThisRound;
      this.calledInThisRound = false;
      this.index = repeatsFrom;
      // A loop with no call in it must still let the run loop see that time stands still.
      if (!called) return false;
    }
  }

  /** False if its call has paused. */
  private take(step: Step): boolean {
    const { action, guard } = step;
    let call = this.paused;
    if (call === undefined) {
      if (guard !== undefined && (guard.value !== 0) !== step.wanted) return true;
      this.rtos.atLine(step.source);
      call = action.start?.()[Symbol.iterator]();
    }
    let result: unknown;
    if (call !== undefined) {
      const { done, value } = call.next();
      this.paused = done === true ? undefined : call;
      if (done !== true) return false;
      this.calledInThisRound = true;
      result = value;
    }
    const value = resultOf(action, result);
    if (step.target !== undefined) step.target.value = value;
    step.report?.(value);
    return true;
  }
}

function resultOf({ finish }: Action, result: unknown): number {
  const plain = finish === undefined ? result : finish(result);
  return typeof plain === 'number' ? plain : plain === true ? 1 : 0;
}
