// Every public call is one `Call`. A generator for each would read as well, but creating and resuming one costs more
// than most calls' own work. So a call's body is a plain function, which gives its result, or else steps when it
// really has to pause part-way. The price is this one hand-written iterator.
import {
  type CallScope,
  type Cycles,
  type Emitters,
  type Id,
  type MemoryProtection,
  NO_ID,
  type Operation,
  type SourceLocation,
} from '@rtos/core';
import type { CallInProgress, Context } from './context';
import { Continuation, isSteps, type Outcome, type Pausable } from './outcome';
import { userFrameOf } from './user-frame';

/** What a call acts on. */
export interface Subject {
  readonly id: Id;
  readonly name: string;
  /** Throws a `Fault` if it was never made, or is gone. */
  assertExists(callName: string): void;
}

/** A kind of call. The busiest are constants, so that making one allocates nothing but the `Call`. */
export interface CallKind<Result, On extends Subject | undefined = undefined, First = void, Second = void> {
  /** Its C name. */
  readonly name: string;
  readonly scope: CallScope;
  /** @internal There only while someone listens for them. */
  readonly values?: readonly (number | string)[];
  readonly body: (subject: On, first: First, second: Second) => Outcome<Result>;
}

/** What a call needs of the processor. */
export interface CallHost {
  readonly emit: Emitters;
  readonly now: Cycles;
  readonly context: Context;
  readonly kernelCallCost: Cycles;
  /** Whether a call that has done its work must give way before it returns. */
  readonly pausesBeforeReturn: boolean;
  /** @internal */
  readonly protection?: MemoryProtection;
  unstartedCall: CallInProgress | undefined;
  countStep(): void;
  spend(cycles: Cycles): boolean;
  announce(): void;
}

const FRESH = 0;
const CLAIMED = 1;
const PAYING = 2;
const STEPPING = 3;
const CONTINUING = 4;
const RETURNING = 5;
const BEING_LOCATED = 6;

/** It is its own iterator, and its own iterator's result. */
export class Call<Result, On extends Subject | undefined, First, Second> implements Operation<Result> {
  value: Result | undefined = undefined;
  done: boolean = false;
  private stage: number = FRESH;
  private left: Continuation<Result> | Pausable<Result> | undefined = undefined;
  private line: SourceLocation | undefined = undefined;
  private outer: CallInProgress | undefined = undefined;

  constructor(
    private readonly host: CallHost,
    private readonly kind: CallKind<Result, On, First, Second>,
    private readonly subject: On,
    private readonly first: First,
    private readonly second: Second,
  ) {}

  /** The same operation may be given to `yield*` again, and is then done again. */
  [Symbol.iterator](): Iterator<void, Result, void> {
    if (this.stage === FRESH) this.host.unstartedCall = undefined;
    else if (!this.done) return this.twin();
    this.stage = CLAIMED;
    this.done = false;
    return this;
  }

  next(): IteratorResult<void, Result> {
    if (this.advance()) this.end();
    return this as IteratorResult<void, Result>;
  }

  /** Its line is on the stack only while its caller runs. So a paused caller is resumed, to pause again at once. */
  readLine(context: Context): SourceLocation | undefined {
    if (context.call !== this.kind) return undefined;
    const { stage } = this;
    this.stage = BEING_LOCATED;
    try {
      context.code?.next();
      return this.line;
    } catch {
      // A generator refuses to be resumed while it is running.
      return userFrameOf(new Error());
    } finally {
      this.stage = stage;
    }
  }

  /** For a second context, while the first is still in the call. */
  private twin(): Iterator<void, Result, void> {
    const twin = new Call(this.host, this.kind, this.subject, this.first, this.second);
    twin.stage = CLAIMED;
    return twin;
  }

  /** False if it has to pause. */
  private advance(): boolean {
    const { kind, stage, left } = this;
    if (stage === RETURNING) return true;
    if (stage === CLAIMED && this.begin()) return false;
    if (stage === STEPPING) return this.step(left as Pausable<Result>);
    if (stage === CONTINUING) return this.follow((left as Continuation<Result>).proceed());
    if (stage === BEING_LOCATED) {
      this.line = userFrameOf(new Error());
      return false;
    }
    this.subject?.assertExists(kind.name);
    return this.follow(kind.body(this.subject, this.first, this.second));
  }

  private follow(outcome: Outcome<Result>): boolean {
    if (typeof outcome !== 'object') return this.settle(outcome);
    if (outcome instanceof Continuation) return this.pause(CONTINUING, outcome);
    return isSteps(outcome) ? this.step(outcome) : this.settle(outcome as Result);
  }

  private step(steps: Pausable<Result>): boolean {
    const { done, value } = steps.next();
    if (done !== true) return this.pause(STEPPING, steps);
    return value instanceof Continuation ? this.pause(CONTINUING, value) : this.settle(value);
  }

  private pause(stage: number, left: Continuation<Result> | Pausable<Result>): false {
    this.stage = stage;
    this.left = left;
    return false;
  }

  /** False if it has to give way before it returns. */
  private settle(result: Result): boolean {
    this.value = result;
    this.stage = RETURNING;
    return !this.host.pausesBeforeReturn;
  }

  /** True if it has to pause to pay for itself. */
  private begin(): boolean {
    const { host, kind } = this;
    const { context } = host;
    this.outer = context.call;
    context.call = kind;
    host.countStep();
    if (host.emit.callStarted !== undefined) this.reportStart();
    host.protection?.checkCall(kind.name);
    this.stage = PAYING;
    return host.kernelCallCost > 0 && kind.scope !== 'any' && host.spend(host.kernelCallCost);
  }

  private end(): void {
    const { host } = this;
    this.done = true;
    host.context.call = this.outer;
    host.announce();
    if (host.emit.callReturned !== undefined) this.reportReturn();
  }

  private reportStart(): void {
    const { emit, now: at, context } = this.host;
    const { name, scope, values } = this.kind;
    emit.callStarted?.({
      type: 'callStarted',
      at,
      name,
      scope,
      object: this.subject?.id ?? NO_ID,
      source: context.line ?? context.callLine,
    });
    if (values) emit.callArguments?.({ type: 'callArguments', at, values });
  }

  private reportReturn(): void {
    const { emit, now: at } = this.host;
    emit.callReturned?.({ type: 'callReturned', at, name: this.kind.name, result: numberIn(this.value) });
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
