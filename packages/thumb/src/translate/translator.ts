import type { Site, Translation } from '../interpret/site';
import { EXECUTION_STATE, EXIT_CODE, EXIT_TARGET, EXIT_TRANSLATION, PC } from '../layout';
import type { Parts } from '../parts';
import { Compiler } from './compiler';
import type { Assumptions } from './context';
import { Dispatcher, entryCode, MOST_TRANSLATIONS } from './dispatcher';
import { BEFORE, BRANCHED, siteIdOf, wayOf } from './exit';
import { instantiate } from './module';
import { Region } from './region';

/** What making a module costs, beside compiling its nodes. */
const MODULE_NODES = 30;
/** Compiling takes as long as interpreting thousands of instructions for each node. So the larger a region, the hotter it must be. */
const costOf = ({ nodes }: Region): number => (MODULE_NODES + nodes.length) >> 3;

/** A new entry means compiling a whole function again, only to reach one of its other entries a little sooner. */
const NEW_ENTRY_RELUCTANCE = 10;

interface Installed extends Translation {
  readonly region: Region;
  staleExits: number;
}

/** Makes, runs and drops translations. */
export class Translator {
  private readonly dispatcher: Dispatcher;
  private readonly installed: (Installed | undefined)[] = [undefined];
  private assumed = -1;

  constructor(
    private readonly parts: Parts,
    private readonly hotArrivals: number,
  ) {
    this.dispatcher = new Dispatcher(parts.banks.wasm);
  }

  /** Gives a site an entry, if it has been found hot often enough: in a new translation, or in a new version of its home. */
  consider(site: Site): void {
    if (++site.timesHot < site.timesHotNeeded) return;
    this.checkAssumptions();
    const { home } = site;
    const region = home === undefined ? this.functionAround(site) : this.regionFrom([...home.starts, site]);
    site.timesHotNeeded = costOf(region) * (home === undefined ? 1 : NEW_ENTRY_RELUCTANCE);
    if (site.timesHot < site.timesHotNeeded) return;
    site.timesHot = 0;
    home?.drop();
    this.install(region, home?.version ?? 0);
  }

  /** Runs from a site that has an entry. Gives whether the next instruction is one that only the interpreter may do. */
  run(start: Site, budgetCycles: number): boolean {
    const { state, sites, interpreter } = this.parts;
    this.checkAssumptions();
    if (start.entry === 0) return true;
    if (start.executionState === 0) this.dispatcher.list(start.address, start.entry);
    interpreter.progress.cycles += budgetCycles - this.dispatcher.run(budgetCycles, start.entry);

    const exit = state.get(EXIT_CODE);
    const site = sites.withId(siteIdOf(exit));
    if (wayOf(exit) === BRANCHED) interpreter.land(site, state.get(EXIT_TARGET));
    else if (wayOf(exit) === BEFORE) {
      state.words[PC] = site.address;
      state.words[EXECUTION_STATE] = site.executionState;
    } else interpreter.passOver(site);

    const last = this.installed[state.get(EXIT_TRANSLATION)];
    if (last?.isStale && ++last.staleExits >= this.hotArrivals * costOf(last.region) * 2 ** last.version) {
      last.drop();
      this.install(this.regionFrom(last.starts), last.version + 1);
    }
    return wayOf(exit) === BEFORE;
  }

  /** Drops all translations if something that they rely on has changed. */
  private checkAssumptions(): void {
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

  private regionFrom(starts: readonly Site[]): Region {
    return new Region(starts, this.parts.sites, this.parts.observers.followCalls);
  }

  /** An inner loop is hot first. If its function is called often, that would soon follow, and compile the loop again. */
  private functionAround(site: Site): Region {
    const start = this.parts.sites.calleeBefore(site);
    const isWarm = start !== undefined && (start.timesHot > 0 || start.heat > this.hotArrivals / 10);
    const whole = isWarm ? this.regionFrom([start]) : undefined;
    return whole?.holds(site) ? whole : this.regionFrom([site]);
  }

  private install(region: Region, version: number): void {
    const { banks, data, state, observers, interpreter } = this.parts;
    const assumptions: Assumptions = {
      trapsUnaligned: data.trapsUnaligned,
      hasStackFloor: state.hasStackFloor,
      followsCalls: observers.followCalls,
      countsCycles: interpreter.countsCycles,
    };

    if (region.entries.length === 0) return;
    const index = this.freeIndex();
    const code = new Compiler(region, banks, assumptions).compile(index);
    this.dispatcher.install(index, instantiate(code, { memory: banks.wasm }));

    const { starts, isFull } = region;
    const translation = {
      region,
      starts,
      version,
      isFull,
      isStale: false,
      staleExits: 0,
      drop: () => this.remove(index),
    };
    this.installed[index] = translation;
    for (const site of region.sites) site.translations.add(translation);
    for (const { site, caller } of region.nodes)
      if (caller === undefined && site.entry === 0) site.home = translation;
    region.entries.forEach(({ site }, entry) => this.moveEntry(site, translation, entryCode(index, entry)));
    for (const other of this.installed)
      if (other?.region.entries.every(({ site }) => site.home !== other)) other.drop();
  }

  private moveEntry(site: Site, home: Translation | undefined, entry: number): void {
    if (site.entry !== 0) this.dispatcher.unlist(site.address);
    site.home = home;
    site.entry = entry;
  }

  private remove(index: number): void {
    const translation = this.installed[index];
    if (translation === undefined) return;
    for (const site of translation.region.sites) {
      site.translations.delete(translation);
      if (site.home === translation) this.moveEntry(site, undefined, 0);
    }
    this.dispatcher.install(index, null);
    this.installed[index] = undefined;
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
