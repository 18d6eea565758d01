import type { Bus } from '@rtos/bus';
import type { Cycles } from '@rtos/core';
import type { System } from '@rtos/system';
import { machineOf } from '../firmware';
import type { Machine } from '../machine/machine';
import { CallTracker } from './call-tracker';
import { coverageOf } from './coverage';
import { HeapSites } from './heap-sites';
import { MainStack } from './main-stack';
import { MaskedStretches } from './masked-stretches';
import type { ContextProfile, Profile } from './profile';
import { TaskStacks } from './task-stacks';

export interface Profiler {
  /** Fresh plain data for the run so far. */
  readonly profile: Profile;
}

/**
 * Profiles a run of firmware. Call it before the run begins. It slows the run, and changes nothing in it.
 *
 * @example
 * const profiler = profileOf(system);
 * system.runFor('2s');
 * console.log(profiler.profile.contexts[0].functions);
 */
export function profileOf(system: System): Profiler {
  const machine = machineOf(system);
  const measures = new Measures(machine, system.bus);
  machine.core.countCycles();
  return {
    get profile(): Profile {
      const figures = measures.read();
      return { ...figures, files: coverageOf(machine, measures.tracker.routines, figures.contexts) };
    },
  };
}

/** All of a profile but its lines. */
export class Measures {
  readonly tracker: CallTracker;
  private readonly taskStacks: TaskStacks;
  private readonly mainStack: MainStack;
  private readonly masked: MaskedStretches;
  private readonly heap: HeapSites;
  private idleTask: string | undefined = undefined;
  private sleptCycles: Cycles = 0;
  private asleepSince: Cycles | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    bus: Bus,
  ) {
    const tracker = (this.tracker = new CallTracker(machine, bus));
    this.taskStacks = new TaskStacks(machine, tracker, bus);
    this.mainStack = new MainStack(machine, tracker, bus);
    this.masked = new MaskedStretches(tracker, bus, () => this.awakeCycles);
    this.heap = new HeapSites(machine, tracker, bus);
    bus.handle({
      taskCreated: ({ role, name }) => role === 'idle' && (this.idleTask = name),
      sleepChanged: ({ at, asleep }) => {
        this.sleptCycles += at - (this.asleepSince ?? at);
        this.asleepSince = asleep ? at : undefined;
      },
    });
  }

  read(): Omit<Profile, 'files'> {
    const { machine, tracker } = this;
    const contexts = [...tracker.tallies.values()].map((tally): ContextProfile => {
      const { id, name, kind } = tally;
      const stack = kind === 'task' ? this.taskStacks.read(name) : this.mainStack.readOf(id);
      return { id, name, kind, ...tracker.read(tally), stack };
    });
    const idle = contexts.find(({ kind, name }) => kind === 'task' && name === this.idleTask);
    const busyCycles = this.idleTask === undefined ? this.awakeCycles : machine.now - (idle?.cycles ?? 0);
    return {
      cycles: machine.now,
      cpuClockHz: machine.cpu.settings.cpuClockHz,
      cpuLoad: busyCycles / Math.max(1, machine.now),
      contexts,
      mainStack: this.mainStack.read(),
      masked: this.masked.read(),
      peakHeapBytes: this.heap.peakBytes,
      heap: this.heap.read(),
    };
  }

  private get awakeCycles(): Cycles {
    return (this.asleepSince ?? this.machine.now) - this.sleptCycles;
  }
}
