import type { Cycles } from '@rtos/core';
import type { RunState } from '../state/run-state';
import type { Collector } from './collector';
import { Roster, Tally } from './roster';
import { Samples } from './samples';
import type { TimerStatistics } from './types';

class TimerTally extends Tally {
  callbacks: number = 0;
  readonly latency = new Samples();
  readonly execution = new Samples();

  absorb(other: this): void {
    this.callbacks += other.callbacks;
    this.latency.absorb(other.latency);
    this.execution.absorb(other.execution);
  }

  describe(): TimerStatistics {
    const { id, name, instances, callbacks, latency, execution } = this;
    return { id, name, instances, callbacks, latency: latency.summarise(), execution: execution.summarise() };
  }
}

export function collectTimers(state: RunState): Collector<'timers'> {
  const roster = new Roster((name) => new TimerTally(name));
  let startedAt: Cycles = 0;
  let cyclesBefore: Cycles = 0;

  return {
    on: {
      objectCreated: ({ object, kind, name }) => kind === 'timer' && roster.open(object, name),
      objectDeleted: ({ object }) => roster.close(object),
      callbackStarted: ({ object, dueTick, at }) => {
        startedAt = at;
        cyclesBefore = state.running.cycles;
        const tally = roster.find(object);
        if (tally === undefined) return;
        tally.callbacks++;
        const dueAt = dueTick === undefined ? NaN : state.ticks.timeOf(dueTick);
        if (dueAt <= at) tally.latency.add(at - dueAt, dueAt);
      },
      callbackEnded: ({ object }) => {
        if (state.callback)
          roster.find(object)?.execution.add(state.running.cycles - cyclesBefore, startedAt);
      },
    },
    read: () => ({ timers: roster.all.map((tally) => tally.describe()) }),
  };
}
