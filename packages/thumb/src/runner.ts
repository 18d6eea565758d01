// There are three ways to get through instructions, and a run is the same whichever is taken. The interpreter can do everything,
// and is where cold code stays. Code that it comes to often is translated to WebAssembly, which hands back whatever is unusual,
// and the last few cycles of a budget. Loops that only wait are jumped over.

import { causeOf, type CoreFault, type FaultCause } from './fault';
import type { StopReason } from './interpret/interpreter';
import type { Site } from './interpret/site';
import { EXECUTION_STATE, PC } from './layout';
import type { Parts } from './parts';
import { ENTRY_CYCLES } from './translate/graph';
import { Translator } from './translate/translator';
import { Waits } from './wait/waits';

/** How the core came to an instruction: in a straight line, in some other way, or from translated code that cannot do it. */
const [FELL_THROUGH, ARRIVED, HANDED_BACK] = [0, 1, 2] as const;
type Manner = typeof FELL_THROUGH | typeof ARRIVED | typeof HANDED_BACK;

const MOST_CYCLES = 2 ** 52;
/** Translated code pauses now and then, in case it has come to a loop that waits. The longer it has not, the rarer. */
const [SHORTEST_STRETCH, LONGEST_STRETCH] = [2 ** 17, 2 ** 23];

export class Runner {
  fault: CoreFault | undefined;
  /** Each time that the interpreter has come to an instruction so often, it looks for a waiting loop, or for code to translate. */
  hotArrivals = 100;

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
    let manner: Manner = ARRIVED;
    while (progress.stop === undefined) {
      const left = budget - progress.cycles;
      if (left <= 0) return 'budget';
      const site = sites.at(state.get(PC), state.get(EXECUTION_STATE));
      if (site.isCaught && !passCaught) return 'caught';
      passCaught = false;
      const mayHurry: boolean =
        manner !== HANDED_BACK && left >= ENTRY_CYCLES && !site.isCaught && !data.isOnTrial;
      if (mayHurry && site.entry !== 0 && data.areBanksOpen) manner = this.enter(site, budget);
      else if (mayHurry && manner === ARRIVED && (site.waitCredit > 0 || ++site.heat >= this.hotArrivals)) {
        this.lookInto(site, budget);
        manner = FELL_THROUGH;
      } else
        manner = interpreter.execute(site) || !site.isTranslatable || site.isCaught ? ARRIVED : FELL_THROUGH;
    }
    return progress.stop;
  }

  private lookInto(site: Site, budget: number): void {
    const isKnownToWait = site.waitCredit > 0;
    site.heat = 0;
    if (this.waits.probe(site, budget) || isKnownToWait) return;
    if (!site.isForgotten && site.isTranslatable && this.parts.data.areBanksOpen)
      (this.translator ??= new Translator(this.parts, this.hotArrivals)).consider(site);
  }

  private enter(site: Site, budget: number): Manner {
    const { progress } = this.parts.interpreter;
    if (this.cyclesToProbe < ENTRY_CYCLES) {
      this.stretchCycles = this.waits.probe(site, budget)
        ? SHORTEST_STRETCH
        : Math.min(2 * this.stretchCycles, LONGEST_STRETCH);
      this.cyclesToProbe = this.stretchCycles;
      return FELL_THROUGH;
    }
    const before = progress.cycles;
    const isHandedBack = (this.translator as Translator).run(
      site,
      Math.min(budget - before, this.cyclesToProbe) | 0,
    );
    this.cyclesToProbe -= progress.cycles - before;
    return isHandedBack ? HANDED_BACK : ARRIVED;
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
