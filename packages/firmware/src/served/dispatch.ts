import type { Address, Operation } from '@rtos/core';
import type { Machine } from '../machine/machine';
import type { CallSites } from './call-sites';
import type { CallState } from './call-state';
import type { ServedRun } from './served-run';
import type { Answer, Service } from './service';

function wordOf(answer: Answer): number {
  if (typeof answer === 'number') return answer;
  if (typeof answer === 'object') return answer.address;
  return answer ? 1 : 0;
}

function finish(machine: Machine, state: CallState, outerSp: Address, answer: Answer): void {
  state.settle();
  state.callerSp = outerSp;
  state.context.line = undefined;
  machine.returnToCaller(wordOf(answer));
}

/** The rest of a call that has had to pause. There is one at most switches, and as a generator it would cost more than the call. */
class PausedCall implements Iterator<void, void, void> {
  readonly value: undefined = undefined;
  done: boolean = false;
  private hasPaused: boolean = false;

  constructor(
    private readonly machine: Machine,
    private readonly state: CallState,
    private readonly outerSp: Address,
    private readonly steps: Iterator<void, Answer, void>,
  ) {}

  next(): IteratorResult<void, void> {
    const step = this.hasPaused ? this.steps.next() : undefined;
    this.hasPaused = true;
    this.done = step?.done === true;
    if (this.done) finish(this.machine, this.state, this.outerSp, step?.value);
    return this as IteratorResult<void, void>;
  }
}

/** One function of the kernel, caught at its entry. */
export class ServedFunction {
  /** The service's first parameter is the run. */
  private readonly hasStackedArguments: boolean;

  constructor(
    private readonly run: ServedRun,
    private readonly service: Service,
    private readonly sites: CallSites,
  ) {
    this.hasStackedArguments = service.length > 5;
  }

  serve(): Iterator<void> | undefined {
    const { run, service } = this;
    const { machine, callState: state } = run;
    const { r, sp } = machine.core;
    const { context } = machine.cpu;
    const { source, macro } = this.sites.here();
    const outerSp = state.callerSp;
    state.settle();
    state.callerSp = sp;
    context.line = source;
    context.nameOfNextCall = macro;
    state.callName = macro ?? this.sites.usualName;

    const call = this.hasStackedArguments
      ? this.callWithAllArguments()
      : service(run, r[0] as number, r[1] as number, r[2] as number, r[3] as number);
    const steps = call[Symbol.iterator]();
    const step = steps.next();
    if (step.done !== true) return new PausedCall(machine, state, outerSp, steps);
    finish(machine, state, outerSp, step.value);
    return undefined;
  }

  private callWithAllArguments(): Operation<Answer> {
    const { run, service } = this;
    return service(
      run,
      ...Array.from({ length: service.length - 1 }, (_, index) => run.machine.argument(index)),
    );
  }
}
