// Every public call is one `Call`. A generator for each would read as well, but creating and resuming one costs more
// than most calls' own work. So a call's body is a plain function, which gives its result, or else a generator when
// it really has to pause part-way. The price is this one hand-written iterator.
import {
  type CallScope,
  type Cycles,
  type Emitters,
  type Id,
  NO_ID,
  type Operation,
  type SourceLocation,
  type Steps,
} from '@rtos/core';
import type { CallInProgress, Context } from './context';

/** A result, or the steps that lead to it. */
export type Outcome<Result> = Result | Steps<Result>;

/** What a call acts on. */
export interface Subject {
  readonly id: Id;
  readonly name: string;
  /** Throws a `Fault` if it was never made, or is gone. */
  assertExists(callName: string): void;
}

/** What a call needs of the processor. */
export interface CallHost {
  readonly emit: Emitters;
  readonly now: Cycles;
  readonly context: Context;
  readonly kernelCallCost: Cycles;
  /** Whether a call that has done its work must give way before it returns. */
  readonly pausesBeforeReturn: boolean;
  unstartedCall: CallInProgress | undefined;
  countStep(): void;
  spend(cycles: Cycles): boolean;
  announce(): void;
}

const PAUSE: IteratorResult<void, never> = Object.freeze({ value: undefined, done: false });

const FRESH = 0;
const CLAIMED = 1;
const PAID = 2;
const WORKING = 3;
const RETURNING = 4;

function isSteps<Result>(outcome: Outcome<Result>): outcome is Steps<Result> {
  return (
    typeof outcome === 'object' &&
    (outcome as Record<symbol, unknown> | null)?.[Symbol.toStringTag] === 'Generator'
  );
}

/** Lets steps go on through an outcome: `yield* stepsOf(queue.send(item))`. */
export function* stepsOf<Result>(outcome: Outcome<Result>): Steps<Result> {
  return isSteps(outcome) ? yield* outcome : outcome;
}

export class Call<Result> implements Operation<Result>, Iterator<void, Result, void> {
  private stage: number = FRESH;
  private steps: Steps<Result> | undefined = undefined;
  private result: Result | undefined = undefined;
  private outer: CallInProgress | undefined = undefined;

  constructor(
    private readonly host: CallHost,
    readonly name: string,
    private readonly scope: CallScope,
    private readonly subject: Subject | undefined,
    private readonly body: () => Outcome<Result>,
    readonly source: SourceLocation | undefined,
  ) {}

  [Symbol.iterator](): Iterator<void, Result, void> {
    const { host } = this;
    const call =
      this.stage === FRESH
        ? this
        : new Call(host, this.name, this.scope, this.subject, this.body, this.source);
    if (host.unstartedCall === this) host.unstartedCall = undefined;
    call.stage = CLAIMED;
    return call;
  }

  next(): IteratorResult<void, Result> {
    const { host } = this;
    if (this.stage === CLAIMED) {
      this.begin();
      this.stage = PAID;
      if (host.kernelCallCost > 0 && this.scope !== 'any' && host.spend(host.kernelCallCost)) return PAUSE;
    }
    if (this.stage === PAID) {
      this.subject?.assertExists(this.name);
      const outcome = this.body();
      if (isSteps(outcome)) this.steps = outcome;
      else this.result = outcome;
      this.stage = WORKING;
    }
    if (this.stage === WORKING) {
      if (this.steps !== undefined) {
        const step = this.steps.next();
        if (!step.done) return PAUSE;
        this.result = step.value;
      }
      this.stage = RETURNING;
      if (host.pausesBeforeReturn) return PAUSE;
    }
    this.end();
    return { value: this.result as Result, done: true };
  }

  private begin(): void {
    const { host, name, scope, source } = this;
    this.outer = host.context.call;
    host.context.call = this;
    host.countStep();
    host.emit.callStarted?.({
      type: 'callStarted',
      at: host.now,
      name,
      scope,
      object: this.subject?.id ?? NO_ID,
      source,
    });
  }

  private end(): void {
    const { host } = this;
    host.context.call = this.outer;
    host.announce();
    host.emit.callReturned?.({
      type: 'callReturned',
      at: host.now,
      name: this.name,
      result: numberIn(this.result),
    });
  }
}

/** A result as C would give it, where that is plain. */
function numberIn(result: unknown): number | undefined {
  if (typeof result === 'number') return result;
  if (typeof result === 'boolean') return result ? 1 : 0;
  if (typeof result !== 'object' || result === null) return undefined;
  const { ok, address } = result as { ok?: unknown; address?: unknown };
  return numberIn(ok ?? address);
}
