import type { Address, Steps } from '@rtos/core';
import type { CallSites } from './call-sites';
import type { CallState } from './call-state';
import type { ServedRun } from './served-run';
import type { Answer, Service } from './service';

function wordOf(answer: Answer): number {
  if (typeof answer === 'number') return answer;
  if (typeof answer === 'object') return answer.address;
  return answer ? 1 : 0;
}

/** One function of the kernel, caught at its entry. Most calls are over at once, and only one that pauses costs a generator. */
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

  serve(): Steps | undefined {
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
    run.callName = macro ?? this.sites.usualName;

    const call = this.hasStackedArguments
      ? service(run, ...Array.from({ length: service.length - 1 }, (_, index) => machine.argument(index)))
      : service(run, r[0] as number, r[1] as number, r[2] as number, r[3] as number);
    const steps = call[Symbol.iterator]();
    const step = steps.next();
    if (step.done !== true) return this.resume(steps, state, outerSp);
    this.finish(step.value, state, outerSp);
    return undefined;
  }

  private *resume(steps: Iterator<void, Answer, void>, state: CallState, outerSp: Address): Steps {
    for (;;) {
      yield;
      const step = steps.next();
      if (step.done === true) return this.finish(step.value, state, outerSp);
    }
  }

  private finish(answer: Answer, state: CallState, outerSp: Address): void {
    state.settle();
    state.callerSp = outerSp;
    state.context.line = undefined;
    this.run.machine.returnToCaller(wordOf(answer));
  }
}
