// Within one run nothing but the core changes memory. So if a round of a loop leaves everything as it was, all the rounds to
// the end of the budget will, and if it only counts, the count says where it ends. Such rounds are added up, and not executed.

import type { Site } from '../interpret/site';
import type { Parts } from '../parts';
import { Forecast } from './forecast';
import { Round } from './round';

/** Translated code gets through a shorter loop sooner than it can be looked into. */
const WORTHWHILE_CYCLES = 10_000;
/** How often in a row a loop may fail to wait before it is translated like any other. */
const CREDIT = 8;

export class Waits {
  private readonly round: Round;

  constructor(private readonly parts: Parts) {
    this.round = new Round(parts);
  }

  /** Interprets up to two rounds from `site`, where the core is, and jumps over more if it can. Gives whether the loop waits. */
  probe(site: Site, budget: number): boolean {
    const { round } = this;
    if (this.jumpIfWaiting(budget) >= WORTHWHILE_CYCLES && round.head !== undefined) {
      if (round.head.waitCredit === 0) round.head.dropTranslations();
      round.head.waitCredit = CREDIT;
      return true;
    }
    const wasCutShort = this.parts.interpreter.progress.cycles >= budget;
    if (site.waitCredit > 0 && !wasCutShort && --site.waitCredit === 0) site.noteChange();
    return false;
  }

  /** Gives how many cycles the loop was seen to have ahead of it. */
  private jumpIfWaiting(budget: number): number {
    const { round } = this;
    // The first round may only bring the registers into step with what has changed since the last.
    for (let rounds = 0; rounds < 2; rounds++) {
      if (!round.run(budget)) return 0;
      if (round.hasChangedNothing) return this.jump(budget, undefined);
    }
    return this.jump(budget, new Forecast(this.parts.state.words, this.parts.banks, round));
  }

  private jump(budget: number, forecast: Forecast | undefined): number {
    const { interpreter, observers } = this.parts;
    const { round } = this;
    const ahead = forecast?.rounds ?? Infinity;
    const rounds = Math.min(ahead, Math.floor((budget - interpreter.progress.cycles) / round.cycles));
    if (rounds > 0) {
      const cycles = rounds * round.cycles;
      const pc = (round.head?.address ?? 0) >>> 0;
      for (const observer of observers.active)
        observer.onWait?.({ pc, cycles, rounds, isEndless: forecast === undefined, reads: round.reads });
      forecast?.advance(rounds);
      interpreter.progress.cycles += cycles;
      if (interpreter.countsCycles)
        for (const { site, cycles } of round.path) site.cyclesSpent += rounds * cycles;
    }
    return ahead * round.cycles;
  }
}
