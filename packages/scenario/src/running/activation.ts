import type { Operation, SourceLocation } from '@rtos/core';
import type { Rtos } from '@rtos/system';
import type { Action } from '../calls/definition';
import type { Variable } from './variable';

/** An instruction, with its variables looked up. Jumps are no steps: each step points at those that may follow it. */
export class Step {
  next: Step | undefined = undefined;
  /** What follows if it has no call and comes to 0. */
  otherwise: Step | undefined = undefined;

  constructor(
    readonly source: SourceLocation | undefined,
    readonly action: Action,
    readonly target?: Variable,
    /** Says that the call has returned. */
    readonly report?: (result: number) => void,
  ) {}
}

/** One run of a function. It has steps of its own, which may keep state between the start and the return of a call. */
export class Activation implements Operation {
  readonly value = undefined;
  done: boolean = false;
  private step: Step | undefined;
  /** The call of `step`, while it is paused. */
  private paused: Iterator<void, unknown, void> | undefined = undefined;

  constructor(
    private readonly rtos: Rtos,
    private readonly first: Step | undefined,
    private readonly onEnd?: () => void,
  ) {
    this.step = first;
  }

  [Symbol.iterator](): Iterator<void, void, void> {
    return this;
  }

  next(): IteratorResult<void, void> {
    this.done = this.advance();
    return this;
  }

  /** Makes it ready to run from the top again. */
  rewind(): this {
    this.step = this.first;
    this.paused = undefined;
    return this;
  }

  /** False if it has to pause. */
  private advance(): boolean {
    for (let { step, paused: call } = this; step !== undefined; call = undefined) {
      if (call === undefined) {
        this.rtos.atLine(step.source);
        const { start, cache } = step.action;
        if (start === undefined) {
          step = conclude(step, undefined) === 0 ? step.otherwise : step.next;
          continue;
        }
        call = (cache === undefined ? start() : cache.get(start))[Symbol.iterator]();
      }
      const { done, value } = call.next();
      if (done !== true) {
        this.step = step;
        this.paused = call;
        return false;
      }
      conclude(step, value);
      step = step.next;
    }
    this.onEnd?.();
    return true;
  }
}

/** Stores what a step came to, and gives it. */
function conclude({ action: { finish }, target, report }: Step, result: unknown): number {
  const plain = finish === undefined ? result : finish(result);
  const value = typeof plain === 'number' ? plain : plain === true ? 1 : 0;
  if (target !== undefined) target.value = value;
  report?.(value);
  return value;
}
