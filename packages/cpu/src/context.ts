import type { Actor, Cycles, Id, SourceLocation } from '@rtos/core';

/** A line of the design, or a call whose line is not known. */
export interface Place {
  readonly location: SourceLocation | undefined;
  /** By the name of the next call, and then of its subject. */
  readonly next: Map<string, Map<string, Transition>>;
}

/** What has been learnt of where one call after a place comes from. */
export interface Transition {
  readsLeft: number;
  to: Place | undefined;
}

/** What a context knows of the call that it is in. */
export interface CallInProgress {
  readonly name: string;
}

/** A line of execution: `main`, a task, or a handler. */
export class Context {
  /** Its suspended code. */
  code: Iterator<unknown> | undefined = undefined;
  /** The time that it must be given before its code goes on. `Infinity` waits for the next alarm. */
  owedCycles: Cycles = Infinity;
  /** Done the moment that `owedCycles` is paid. Time that is spent meanwhile is owed after it. */
  private whenPaid: (() => void) | undefined = undefined;
  private cyclesOwedNext: Cycles = 0;
  /** @internal The deepest that the kernel's code has gone below its caller's stack pointer, since this was set to 0. */
  kernelStackBytes: number = 0;
  call: CallInProgress | undefined = undefined;
  /** @internal The macro by which firmware made the call that is about to start. */
  nameOfNextCall: string | undefined = undefined;
  /** The line in progress, where an interpreter says so. Otherwise the JavaScript stack tells. */
  line: SourceLocation | undefined = undefined;
  /** Where its latest call was made, if an observer has needed to know. */
  place: Place | undefined = undefined;
  /** @internal The line of that call, which may be a guess. */
  callLine: SourceLocation | undefined = undefined;
  /** The handler that this one preempted. */
  outer: Context | undefined = undefined;

  constructor(
    readonly id: Id,
    readonly kind: Actor['kind'],
    readonly name: string,
    /** Where the design created it. */
    readonly origin: SourceLocation | undefined = undefined,
  ) {
    // Set twice, so V8 knows from the start that it is a float that changes. To learn that later costs a recompilation.
    this.owedCycles = 0;
  }

  /** @internal */
  owe(cycles: Cycles): void {
    if (this.whenPaid === undefined) this.owedCycles += cycles;
    else this.cyclesOwedNext += cycles;
  }

  /** @internal Has `action` done once all that is owed so far has been paid, and after any earlier one. */
  onceAllIsPaid(action: () => void): void {
    const earlier = this.whenPaid;
    this.owedCycles += this.cyclesOwedNext;
    this.cyclesOwedNext = 0;
    this.whenPaid = () => {
      earlier?.();
      action();
    };
  }

  /** @internal Notes what is still owed, after some time has been given. */
  stillOwe(cycles: Cycles): void {
    const { whenPaid } = this;
    this.owedCycles = cycles;
    if (cycles > 0 || whenPaid === undefined) return;
    this.owedCycles = this.cyclesOwedNext;
    this.cyclesOwedNext = 0;
    this.whenPaid = undefined;
    whenPaid();
  }

  get actor(): Actor {
    return { kind: this.kind, name: this.name };
  }
}
