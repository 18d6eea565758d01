// Every run of a firmware is the same, so to go back is to run again from reset and stop sooner. That is slow beside
// GDB's pace, which takes dozens of steps for one `reverse-next`. So a search keeps the moments that it passes, GDB is
// answered from those, and a run is brought to the present position only when GDB asks for more than they hold.
import type { Cycles, Id } from '@rtos/core';
import type { System } from '@rtos/system';
import { PC } from '../machine/architecture';
import { DebugRun, type Edit, NOBODY, type Onlooker, type Pause } from './debug-run';
import { isSame, type Moment } from './moment';
import { ArmedPoints, StopPoints, type WatchHit, type Watchpoint } from './stop-points';

export type Stop =
  | { readonly reason: 'step' | 'breakpoint' | 'interrupted' | 'fault' | 'exit' | 'beginning' | 'end' }
  | { readonly reason: 'watchpoint'; readonly watchpoint: Watchpoint };

/** The steps of one task or handler, with none left out. */
type Trail = readonly Moment[];

const FIRST_SEARCH_CYCLES = { step: 3000, stop: 200_000 };
const SEARCH_GROWTH = 32;
const MOST_MOMENTS = 4096;
/** Longer than any one instruction takes. */
const SETTLING_CYCLES = 32;

/** Moves through one firmware's run, in either direction. */
export class TimeTravel {
  readonly points = new StopPoints();
  /** Where GDB believes the program to be. */
  present!: Moment;
  private run!: DebugRun;
  private start!: Moment;
  private edits: readonly Edit[] = [];
  private trail: Trail = [];
  private hasFaulted: boolean = false;

  constructor(
    private readonly createRun: () => System,
    private readonly endAt: Cycles,
    /** Cannot interrupt: for a run that must reach its position. */
    private readonly breathe: Pause,
  ) {}

  /** Goes to the first instruction, and forgets all edits. */
  async reset(): Promise<void> {
    this.edits = [];
    await this.restart().runUntil(1, { wantsStep: () => true, visit: () => true }, this.breathe);
    this.start = this.settle();
  }

  /** A run at any position, for what never changes. */
  get anyRun(): DebugRun {
    return this.run;
  }

  /** The run, at the present position. */
  async live(): Promise<DebugRun> {
    const { present } = this;
    if (isSame(this.run.position, present) && this.hasFaulted === (this.run.system.status === 'faulted'))
      return this.run;
    await this.restart().goTo(present, NOBODY, this.breathe);
    if (this.hasFaulted) await this.run.runUntil(present.cycles + 1, NOBODY, this.breathe);
    return this.run;
  }

  /** After a fault, the change is made just before the instruction that faulted. False if no instruction did. */
  async edit(apply: Edit['apply']): Promise<boolean> {
    if (this.hasFaulted) {
      const before = { cycles: this.present.cycles, pc: this.present.registers[PC] };
      await this.restart().goTo(before, NOBODY, this.breathe);
      if (!isSame(this.run.position, before)) return false;
      this.moveTo({ ...this.present, ...before }, []);
    }
    this.edits = (await this.live()).edit(apply);
    if (isSame(this.settle(), this.start)) this.start = this.present;
    return true;
  }

  /** Runs to the next stop. With `stepped`, the next instruction of that task or handler is one. */
  async forwards(stepped: Id | undefined, pause: Pause): Promise<Stop> {
    const next =
      stepped === this.present.context && this.points.watchpoints.length === 0
        ? this.alongTrail(1)
        : undefined;
    if (next) return next;
    const run = await this.live();
    const armed = new ArmedPoints(run, this.points);
    let hit: WatchHit | undefined;
    const isStepOver = (): boolean => stepped !== undefined && run.continues(stepped);
    const visit = (): boolean =>
      (hit = armed.takeHit()) !== undefined || armed.isAtBreakpoint || isStepOver();
    const outcome = await run.runUntil(this.endAt, { wantsStep: isStepOver, visit }, pause);
    armed.disarm();
    if (outcome === 'interrupted')
      await run.runUntil(
        run.system.now + SETTLING_CYCLES,
        { wantsStep: () => true, visit: () => true },
        this.breathe,
      );

    const moment = this.settle();
    if (outcome === 'ended') return { reason: this.hasFaulted ? 'fault' : 'exit' };
    if (outcome !== 'stopped') return { reason: outcome === 'reached' ? 'end' : 'interrupted' };
    if (!hit) return { reason: armed.isAtBreakpoint ? 'breakpoint' : 'step' };
    // On Arm, GDB expects to be stopped before the access, and steps over it itself.
    if (hit.before)
      this.moveTo(hit.before, hit.before.context === moment.context ? [hit.before, moment] : []);
    return { reason: 'watchpoint', watchpoint: hit.watchpoint };
  }

  /** To the instruction that the running task or handler ran last. */
  async stepBack(pause: Pause): Promise<Stop> {
    const previous = this.alongTrail(-1);
    if (previous) return previous;
    const { present, hasFaulted } = this;
    let moments: Moment[] = [];
    const found = await this.searchBack(FIRST_SEARCH_CYCLES.step, pause, (run) => {
      moments = [];
      const wantsStep = (): boolean => run.continues(present.context);
      const visit: Onlooker['visit'] = (position) => {
        if (moments.length === 2 * MOST_MOMENTS) moments = moments.slice(MOST_MOMENTS);
        if (wantsStep() && !isSame(position, present)) moments.push(run.momentAt(position));
        return false;
      };
      return { wantsStep, visit, isFound: () => moments.length > 0 };
    });
    const last = moments.at(-1);
    if (found === 'interrupted' || !last) return { reason: found === 'interrupted' ? found : 'beginning' };
    // Before a handler's first instruction come those of whatever it interrupted, whose own steps go past handlers.
    const own = moments.slice(moments.findLastIndex(({ context }) => context !== present.context) + 1);
    this.moveTo(last, own.length === 0 || hasFaulted ? own : [...own, present]);
    return { reason: 'step' };
  }

  /** To the latest breakpoint or watchpoint that the run has passed. */
  async backwards(pause: Pause): Promise<Stop> {
    const { present } = this;
    let latest: { moment: Moment; stop: Stop; trail: Trail } | undefined;
    const found = await this.searchBack(FIRST_SEARCH_CYCLES.stop, pause, (run) => {
      const armed = new ArmedPoints(run, this.points);
      let hit: WatchHit | undefined;
      const isHitOver = (): boolean =>
        hit !== undefined && run.continues(hit.before?.context ?? run.machine.cpu.context.id);
      const visit: Onlooker['visit'] = (position) => {
        hit = armed.takeHit() ?? hit;
        // GDB expects to be stopped after the access, and steps back over it itself.
        if (hit && (isHitOver() || isSame(position, present))) {
          const moment = run.momentAt(position);
          const trail = hit.before ? [hit.before, moment] : [];
          latest = { moment, trail, stop: { reason: 'watchpoint', watchpoint: hit.watchpoint } };
          hit = undefined;
        }
        if (armed.isAtBreakpoint && !isSame(position, present))
          latest = { moment: run.momentAt(position), trail: [], stop: { reason: 'breakpoint' } };
        return false;
      };
      return {
        wantsStep: isHitOver,
        visit,
        isFound: () => latest !== undefined,
        close: () => armed.disarm(),
      };
    });
    if (found === 'interrupted') return { reason: found };
    this.moveTo(latest?.moment ?? this.start, latest?.trail ?? []);
    return latest?.stop ?? { reason: 'beginning' };
  }

  /** Runs again through ever longer stretches that end at the present, until one holds what is sought. */
  private async searchBack(
    firstCycles: Cycles,
    pause: Pause,
    begin: (run: DebugRun) => Search,
  ): Promise<'interrupted' | 'over'> {
    const { present } = this;
    for (let cycles = firstCycles; ; cycles *= SEARCH_GROWTH) {
      const run = this.restart();
      if ((await run.runUntil(present.cycles - cycles, NOBODY, pause)) === 'interrupted')
        return 'interrupted';
      const search = begin(run);
      const hasArrived = await run.goTo(present, search, pause);
      search.close?.();
      if (!hasArrived) return 'interrupted';
      if (search.isFound() || cycles >= present.cycles) return 'over';
    }
  }

  private alongTrail(direction: 1 | -1): Stop | undefined {
    const index = this.trail.findIndex((moment) => isSame(moment, this.present));
    const moment = index < 0 ? undefined : this.trail[index + direction];
    if (moment) this.moveTo(moment, this.trail);
    return moment && { reason: 'step' };
  }

  private moveTo(moment: Moment, trail: Trail): void {
    this.present = moment;
    this.trail = trail;
    this.hasFaulted = false;
  }

  /** Makes the run's position the present. */
  private settle(): Moment {
    const { position, system } = this.run;
    this.moveTo(this.run.momentAt(position), []);
    this.hasFaulted = system.status === 'faulted';
    return this.present;
  }

  private restart(): DebugRun {
    this.run?.system.dispose();
    return (this.run = new DebugRun(this.createRun(), this.edits));
  }
}

interface Search extends Onlooker {
  isFound(): boolean;
  close?(): void;
}
