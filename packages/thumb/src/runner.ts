import { causeOf, type CoreFault, type FaultCause } from './fault';
import type { StopReason } from './interpret/interpreter';
import { EXECUTION_STATE, PC } from './layout';
import type { Parts } from './parts';

export class Runner {
  fault: CoreFault | undefined;

  constructor(private readonly parts: Parts) {}

  run(budget: number, passCaught: boolean): StopReason {
    const { progress } = this.parts.interpreter;
    progress.cycles = 0;
    progress.stop = undefined;
    try {
      return this.proceed(budget, passCaught);
    } catch (thrown) {
      this.fault = this.located(causeOf(thrown));
      return 'fault';
    }
  }

  located(cause: FaultCause): CoreFault {
    const { state, interpreter } = this.parts;
    const fault = { ...cause, pc: state.get(PC) >>> 0 };
    const { lastBranch } = interpreter.progress;
    const isAstray = cause.access === 'execute' || cause.kind === 'invalid-state';
    return isAstray && lastBranch !== undefined ? { ...fault, from: lastBranch.address >>> 0 } : fault;
  }

  private proceed(budget: number, passCaught: boolean): StopReason {
    const { state, sites, interpreter } = this.parts;
    const { progress } = interpreter;
    while (progress.stop === undefined) {
      if (progress.cycles >= budget) return 'budget';
      const site = sites.at(state.get(PC), state.get(EXECUTION_STATE));
      if (site.isCaught && !passCaught) return 'caught';
      passCaught = false;
      interpreter.execute(site);
    }
    return progress.stop;
  }
}
