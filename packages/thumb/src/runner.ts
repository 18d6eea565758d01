// There are three ways to get through instructions, and a run is the same whichever is taken. The interpreter can do everything,
// and is where cold code stays. Code that it comes to often is translated to WebAssembly, which hands back whatever is unusual,
// and the last few cycles of a budget. Loops that only wait are jumped over.

import { causeOf, type CoreFault, type FaultCause } from './fault';
import type { StopReason } from './interpret/interpreter';
import type { Site } from './interpret/site';
import { EXECUTION_STATE, PC } from './layout';
import type { Parts } from './parts';
import { Translator } from './translate/translator';
import { Waits } from './wait/waits';

/** With fewer cycles left, it does not pay to leave the interpreter. */
const TAIL_CYCLES = 48;
const MOST_CYCLES = 2 ** 52;
/** Translated code pauses now and then, in case it has come to a loop that waits. The longer it has not, the rarer. */
const [SHORTEST_STRETCH, LONGEST_STRETCH] = [2 ** 17, 2 ** 23];

export class Runner {
  fault: CoreFault | undefined;
  /** How often the interpreter comes to an instruction before code is translated from there. */
  hotArrivals = 200;

  private readonly waits: Waits;
  private translator: Translator | undefined;
  private stretchCycles = SHORTEST_STRETCH;
  private cyclesToProbe = SHORTEST_STRETCH;

  constructor(private readonly parts: Parts) {
    this.waits = new Waits(parts);
  }

  run(budget: number, passCaught: boolean): StopReason {
    const { progress } = this.parts.interpreter;
    progress.cycles = 0;
    progress.stop = undefined;
    try {
      return this.proceed(Math.min(budget, MOST_CYCLES), passCaught);
    } catch (thrown) {
      this.fault = this.located(causeOf(thrown));
      return 'fault';
    }
  }

  private proceed(budget: number, passCaught: boolean): StopReason {
    const { state, sites, interpreter, data } = this.parts;
    const { progress } = interpreter;
    let hasArrived = true;
    while (progress.stop === undefined) {
      if (progress.cycles >= budget) return 'budget';
      const site = sites.at(state.get(PC), state.get(EXECUTION_STATE));
      if (site.isCaught && !passCaught) return 'caught';
      passCaught = false;
      if (hasArrived && !site.isCaught && budget - progress.cycles > TAIL_CYCLES && !data.isOnTrial)
        hasArrived = this.arrive(site, budget);
      else hasArrived = this.interpret(site);
    }
    return progress.stop;
  }

  /** Like those below, gives whether the next instruction is one at which a translation might begin. */
  private interpret(site: Site): boolean {
    return this.parts.interpreter.execute(site) || !site.isTranslatable || site.isCaught;
  }

  private arrive(site: Site, budget: number): boolean {
    if (site.waitCredit > 0) {
      this.waits.probe(site, budget);
      return false;
    }
    if (site.entryIndex !== 0) return this.enter(site, budget);
    if (++site.heat < this.hotArrivals) return this.interpret(site);
    site.heat = 0;
    if (!this.waits.probe(site, budget) && !site.isForgotten && this.parts.data.areBanksOpen)
      (this.translator ??= new Translator(this.parts)).translate(site);
    return false;
  }

  private enter(site: Site, budget: number): boolean {
    const { progress } = this.parts.interpreter;
    if (this.cyclesToProbe <= 2 * TAIL_CYCLES) {
      const waits = this.waits.probe(site, budget);
      this.cyclesToProbe = this.stretchCycles = waits
        ? SHORTEST_STRETCH
        : Math.min(2 * this.stretchCycles, LONGEST_STRETCH);
      return false;
    }
    const translator = this.translator as Translator;
    translator.checkAssumptions();
    if (site.entryIndex === 0 || !this.parts.data.areBanksOpen) return this.interpret(site);
    const before = progress.cycles;
    const needsInterpreter = translator.run(site, Math.min(budget - before, this.cyclesToProbe) | 0);
    this.cyclesToProbe -= progress.cycles - before;
    return !needsInterpreter;
  }

  private located(cause: FaultCause): CoreFault {
    const { state, interpreter } = this.parts;
    const fault = { ...cause, pc: state.get(PC) >>> 0 };
    const { lastBranch } = interpreter.progress;
    const isAstray =
      (cause.access === 'execute' || cause.kind === 'invalid-state') && lastBranch !== undefined;
    return isAstray && (interpreter.progress.lastTarget & ~1) === state.get(PC)
      ? { ...fault, from: lastBranch.address >>> 0 }
      : fault;
  }
}
