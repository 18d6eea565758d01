import { type Cycles, type Id, NO_ID } from '@rtos/core';
import type { RunState } from '../state/run-state';
import type { Collector } from './collector';
import { Roster, Tally } from './roster';
import { Samples } from './samples';
import type { MutexStatistics } from './types';

class MutexTally extends Tally {
  takes: number = 0;
  readonly hold = new Samples();
  readonly wait = new Samples();

  absorb(other: this): void {
    this.takes += other.takes;
    this.hold.absorb(other.hold);
    this.wait.absorb(other.wait);
  }
}

export function collectMutexes(state: RunState): Collector<'mutexes'> {
  const roster = new Roster((name) => new MutexTally(name));
  /** By task. A waiter that is woken and finds the mutex taken again is still in the same wait. */
  const waits = new Map<Id, { readonly mutex: Id; readonly since: Cycles }>();

  function endWait(task: Id): void {
    const wait = waits.get(task);
    if (wait === undefined) return;
    waits.delete(task);
    roster.find(wait.mutex)?.wait.add(state.now - wait.since, wait.since);
  }

  /** A hold or a wait that has not ended counts as far as it has come: it may well be the worst. */
  function describe(tally: MutexTally): MutexStatistics {
    const { id, name, instances, takes } = tally;
    const sofar = new MutexTally(name);
    sofar.absorb(tally);
    const taken = state.objects.get(id)?.taken;
    if (taken) sofar.hold.add(state.now - taken.at, taken.at);
    for (const { mutex, since } of waits.values()) if (mutex === id) sofar.wait.add(state.now - since, since);
    return { id, name, instances, takes, hold: sofar.hold.summarise(), wait: sofar.wait.summarise() };
  }

  return {
    on: {
      objectCreated: ({ object, kind, name }) => {
        if (kind === 'mutex' || kind === 'recursive-mutex') roster.open(object, name);
      },
      objectDeleted: ({ object }) => roster.close(object),
      holderChanged: ({ object, holder, at }) => {
        const tally = roster.find(object);
        if (tally === undefined) return;
        const { taken } = state.object(object);
        if (taken) tally.hold.add(at - taken.at, taken.at);
        if (holder === NO_ID) return;
        tally.takes++;
        endWait(holder);
      },
      taskBlocked: ({ task, object, at }) => {
        if (waits.size > 0 && waits.get(task)?.mutex !== object) endWait(task);
        if (object !== NO_ID && state.object(object).isMutex && !waits.has(task))
          waits.set(task, { mutex: object, since: at });
      },
      taskReady: ({ task, cause }) => {
        if (waits.size > 0 && cause !== 'signalled') endWait(task);
      },
      taskSuspended: ({ task }) => endWait(task),
      taskDeleted: ({ task }) => endWait(task),
    },
    isNeeded: () => state.mayHaveLocks,
    read: () => ({ mutexes: roster.all.map(describe) }),
  };
}
