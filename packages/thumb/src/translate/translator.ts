import type { Site, Translation } from '../interpret/site';
import { EXECUTION_STATE, EXIT_CODE, EXIT_TARGET, EXIT_TRANSLATION, PC } from '../layout';
import type { Parts } from '../parts';
import { Compiler } from './compiler';
import type { Assumptions } from './context';
import { Dispatcher, MOST_TRANSLATIONS } from './dispatcher';
import { BEFORE, BRANCHED, siteIdOf, wayOf } from './exit';
import { instantiate } from './module';
import { findRegion } from './region';

/** How often a stale translation may end in the interpreter before it is made again. It doubles each time. */
const PATIENCE = 32;

interface Installed extends Translation {
  patience: number;
}

/** Makes, runs and drops translations. */
export class Translator {
  private readonly dispatcher: Dispatcher;
  private readonly installed: (Installed | undefined)[] = [];
  private assumed = -1;

  constructor(private readonly parts: Parts) {
    this.dispatcher = new Dispatcher(parts.banks.wasm);
  }

  /** Drops all translations if something that they rely on has changed. */
  checkAssumptions(): void {
    const { banks, watches, data, state, observers, interpreter } = this.parts;
    const assumed =
      banks.shadowBitsInUse |
      (data.trapsUnaligned ? 8 : 0) |
      (state.hasStackFloor ? 16 : 0) |
      (observers.followCalls ? 32 : 0) |
      (interpreter.countsCycles ? 64 : 0) |
      (watches.flashChanges << 7);
    if (assumed === this.assumed) return;
    this.assumed = assumed;
    this.dropAll();
  }

  translate(start: Site): void {
    const { banks, sites, data, state, observers, interpreter } = this.parts;
    this.checkAssumptions();
    const assumptions: Assumptions = {
      trapsUnaligned: data.trapsUnaligned,
      hasStackFloor: state.hasStackFloor,
      followsCalls: observers.followCalls,
      countsCycles: interpreter.countsCycles,
    };
    const region = findRegion(start, sites, assumptions.followsCalls);
    if (region === undefined) return;
    const index = this.freeIndex();
    const code = new Compiler(banks, assumptions).compile(region.entry, index);
    this.dispatcher.install(index, instantiate(code, 1, { memory: banks.wasm }));

    const translation: Installed = {
      isStale: false,
      patience: PATIENCE * 2 ** start.generation++,
      drop: () => {
        for (const site of region.sites) site.translations.delete(translation);
        for (const { site } of region.nodes) site.copies--;
        this.dispatcher.remove(start.address, index);
        this.installed[index] = undefined;
        start.entryIndex = 0;
      },
    };
    for (const site of region.sites) site.translations.add(translation);
    for (const { site } of region.nodes) site.copies++;
    this.installed[index] = translation;
    start.entryIndex = index;
  }

  /** Runs from a site that has a translation. Gives whether the next instruction is one that only the interpreter may do. */
  run(start: Site, budgetCycles: number): boolean {
    const { state, sites, interpreter } = this.parts;
    if (start.executionState === 0) this.dispatcher.list(start.address, start.entryIndex);
    interpreter.progress.cycles += budgetCycles - this.dispatcher.run(budgetCycles, start.entryIndex);

    const last = this.installed[state.get(EXIT_TRANSLATION)];
    if (last?.isStale && --last.patience <= 0) last.drop();
    const exit = state.get(EXIT_CODE);
    const site = sites.withId(siteIdOf(exit));
    if (wayOf(exit) === BRANCHED) interpreter.land(site, state.get(EXIT_TARGET));
    else if (wayOf(exit) === BEFORE) {
      state.words[PC] = site.address;
      state.words[EXECUTION_STATE] = site.executionState;
    } else interpreter.passOver(site);
    return wayOf(exit) === BEFORE;
  }

  private freeIndex(): number {
    for (let index = 1; index < MOST_TRANSLATIONS; index++)
      if (this.installed[index] === undefined) return index;
    this.dropAll();
    return 1;
  }

  private dropAll(): void {
    for (const translation of this.installed) translation?.drop();
  }
}
