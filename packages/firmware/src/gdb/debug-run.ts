import { type Cycles, type Id, MAIN_ID } from '@rtos/core';
import type { System } from '@rtos/system';
import { machineOf } from '../firmware';
import type { Halt } from '../machine/instructions';
import type { Machine } from '../machine/machine';
import { isSame, type Moment, momentOf, type Position } from './moment';

/** Hears of the positions that a run passes: each that it steps to, each caught address, and some others. */
export interface Onlooker {
  /** Whether it wants to hear of the very next instruction. */
  wantsStep(): boolean;
  /** True stops the run there. */
  visit(position: Position): boolean;
}

/** A change that the user made from GDB. It is part of the run from then on. */
export interface Edit extends Position {
  apply(machine: Machine): void;
}

/** Lets the host read its socket. False if the run is to stop. */
export type Pause = () => Promise<boolean>;

export const NOBODY: Onlooker = Object.freeze({ wantsStep: () => false, visit: () => false });

const SLICE_CYCLES = 400_000;

/** One run from reset, which can be stopped before any instruction. */
export class DebugRun implements Halt {
  readonly machine: Machine;
  position: Position = { cycles: 0, pc: undefined };
  private onlooker: Onlooker = NOBODY;
  private hasStopped: boolean = false;
  /** Where the PC was left by the last position that was visited. */
  private visited: Position = this.position;
  private editsApplied: number = 0;
  /** A switch of tasks must not take the handler that makes it to another thread. */
  private interruptedThread: Id = MAIN_ID;

  constructor(
    readonly system: System,
    private edits: readonly Edit[],
  ) {
    this.machine = machineOf(system);
    this.machine.instructions.halt = this;
    const { cpu } = this.machine;
    system.bus.handle({
      interruptEntered: () => cpu.context.outer ?? (this.interruptedThread = cpu.threadId),
    });
  }

  /** The machine as it is now, which is at `position`. */
  momentAt(position: Position): Moment {
    const { context, threadId } = this.machine.cpu;
    return momentOf(this.machine, position, context.kind === 'interrupt' ? this.interruptedThread : threadId);
  }

  get isStepping(): boolean {
    return this.onlooker.wantsStep() || this.edits[this.editsApplied]?.cycles === this.machine.now;
  }

  stopsHere(): boolean {
    const { now: cycles, core } = this.machine;
    const here = { cycles, pc: core.pc };
    if (isSame(here, this.visited)) return false;
    this.arrive(here);
    return (this.hasStopped = this.onlooker.visit(here));
  }

  /** Whether a step of this task or handler ends at the instruction that is about to run. */
  continues(context: Id): boolean {
    const { cpu, tasks } = this.machine;
    if (cpu.context.id === context) return true;
    for (let outer = cpu.context.outer; outer; outer = outer.outer) if (outer.id === context) return false;
    return !tasks.has(context) && cpu.threadId !== context;
  }

  /** Makes a change here. Gives all the edits of this run: those that lay ahead are void. */
  edit(apply: Edit['apply']): readonly Edit[] {
    this.edits = [...this.edits.slice(0, this.editsApplied), { ...this.position, apply }];
    this.arrive(this.position);
    return this.edits;
  }

  async runUntil(
    endAt: Cycles,
    onlooker: Onlooker,
    pause: Pause,
  ): Promise<'stopped' | 'reached' | 'ended' | 'interrupted'> {
    const { system } = this;
    this.onlooker = onlooker;
    this.hasStopped = false;
    while (system.status === 'paused' && system.now < endAt) {
      const editAt = this.edits[this.editsApplied]?.cycles ?? Infinity;
      system.runFor(Math.min(SLICE_CYCLES, endAt - system.now, Math.max(1, editAt - system.now)));
      if (this.hasStopped) return 'stopped';
      this.arrive({ cycles: system.now, pc: undefined });
      if (system.now < endAt && !(await pause())) return 'interrupted';
    }
    return system.status === 'paused' ? 'reached' : 'ended';
  }

  /** Runs on to a later position. The onlooker hears of that one too, but cannot stop the run. False if interrupted. */
  async goTo(target: Position, onlooker: Onlooker, pause: Pause): Promise<boolean> {
    const visit = (position: Position): boolean => {
      onlooker.visit(position);
      return isSame(position, target);
    };
    if (
      (await this.runUntil(target.cycles, { wantsStep: () => onlooker.wantsStep(), visit }, pause)) ===
      'interrupted'
    )
      return false;
    if (!isSame(this.position, target))
      await this.runUntil(target.cycles + 1, { wantsStep: () => true, visit }, pause);
    return true;
  }

  private arrive(position: Position): void {
    const { machine } = this;
    this.position = position;
    for (let edit; (edit = this.edits[this.editsApplied]) && isSame(edit, position); this.editsApplied++)
      edit.apply(machine);
    if (position.pc !== undefined) this.visited = { cycles: position.cycles, pc: machine.core.pc };
  }
}
