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
      for (let { index } = this; index < steps.length; this.index = ++index) {
        if (!this.take(steps[index] as Step)) return false;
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
    const { action } = step;
    let call = this.paused;
    if (call !== undefined) this.paused = undefined;
    else {
      if (step.guard !== undefined && (step.guard.value !== 0) !== step.wanted) return true;
      this.rtos.atLine(step.source);
      const { start, cache } = action;
      if (start === undefined) return conclude(step, undefined);
      call = (cache === undefined ? start() : cache.get(start))[Symbol.iterator]();
      this.calledInThisRound = true;
    }
    const { done, value } = call.next();
    if (done === true) return conclude(step, value);
    this.paused = call;
    return false;
  }
}

/** Stores what a step came to. */
function conclude({ action: { finish }, target, report }: Step, result: unknown): true {
  const plain = finish === undefined ? result : finish(result);
  if (target === undefined && report === undefined) return true;
  const value = typeof plain === 'number' ? plain : plain === true ? 1 : 0;
  if (target !== undefined) target.value = value;
  report?.(value);
  return true;
}
