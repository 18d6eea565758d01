import type { RtosEvent } from '@rtos/core';
import type { RunState } from '../state/run-state';
import type { Collector } from './collector';
import { Roster, Tally } from './roster';
import { Samples } from './samples';
import type { EventGroupStatistics } from './types';

class EventGroupTally extends Tally {
  sets: number = 0;
  timeouts: number = 0;
  readonly wait = new Samples();

  absorb(other: this): void {
    this.sets += other.sets;
    this.timeouts += other.timeouts;
    this.wait.absorb(other.wait);
  }

  describe(): EventGroupStatistics {
    const { id, name, instances, sets, timeouts, wait } = this;
    return { id, name, instances, sets, timeouts, wait: wait.summarise() };
  }
}

export function collectEventGroups(state: RunState): Collector<'eventGroups'> {
  const roster = new Roster((name) => new EventGroupTally(name));
  let hasGroup = false;

  function endWait({ task, cause, at }: RtosEvent<'taskReady'>): void {
    const { status, waitObject, waitingSince } = state.task(task);
    const tally = status === 'blocked' && waitObject ? roster.find(waitObject.id) : undefined;
    if (tally === undefined) return;
    tally.wait.add(at - waitingSince, waitingSince);
    if (cause === 'timeout') tally.timeouts++;
  }

  return {
    on: {
      objectCreated: ({ object, kind, name }) => {
        if (kind !== 'event-group') return;
        roster.open(object, name);
        hasGroup = true;
      },
      objectDeleted: ({ object }) => roster.close(object),
      bitsSet: ({ object }) => {
        const tally = roster.find(object);
        if (tally) tally.sets++;
      },
      taskReady: endWait,
    },
    isNeeded: () => hasGroup,
    read: () => ({ eventGroups: roster.all.map((tally) => tally.describe()) }),
  };
}
