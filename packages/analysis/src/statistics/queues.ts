import type { Cycles, ObjectKind } from '@rtos/core';
import type { Collector } from './collector';
import { Roster, Tally } from './roster';
import type { QueueStatistics } from './types';

const UNCOUNTED: readonly ObjectKind[] = ['mutex', 'recursive-mutex', 'event-group', 'timer', 'co-routine'];

class QueueTally extends Tally {
  kind: ObjectKind = 'queue';
  capacity: number = 0;
  level: number = 0;
  peakLevel: number = -1;
  peakAt: Cycles = 0;
  sends: number = 0;
  failedSends: number = 0;

  reach(level: number, at: Cycles): void {
    this.level = level;
    if (level <= this.peakLevel) return;
    this.peakLevel = level;
    this.peakAt = at;
  }

  absorb(other: this): void {
    this.capacity = Math.max(this.capacity, other.capacity);
    this.reach(other.peakLevel, other.peakAt);
    this.sends += other.sends;
    this.failedSends += other.failedSends;
  }

  describe(): QueueStatistics {
    const { id, name, instances, kind, capacity, peakLevel, peakAt, sends, failedSends } = this;
    return { id, name, instances, kind, capacity, peakLevel, peakAt, sends, failedSends };
  }
}

export function collectQueues(): Collector<'queues'> {
  const roster = new Roster((name) => new QueueTally(name));
  return {
    on: {
      objectCreated: ({ object, kind, name, capacity, level, at }) => {
        if (UNCOUNTED.includes(kind)) return;
        const tally = roster.open(object, name);
        tally.kind = kind;
        tally.capacity = Math.max(tally.capacity, capacity);
        tally.reach(level, at);
      },
      objectDeleted: ({ object }) => roster.close(object),
      sent: ({ object, level, at }) => {
        const tally = roster.find(object);
        if (tally === undefined) return;
        tally.sends++;
        tally.reach(level, at);
      },
      // Only a write to a buffer raises a level in this way.
      levelChanged: ({ object, level, at }) => {
        const tally = roster.find(object);
        if (tally === undefined) return;
        if (level > tally.level) tally.sends++;
        tally.reach(level, at);
      },
      sendFailed: ({ object }) => {
        const tally = roster.find(object);
        if (tally !== undefined) tally.failedSends++;
      },
    },
    read: () => ({ queues: roster.all.map((tally) => tally.describe()) }),
  };
}
