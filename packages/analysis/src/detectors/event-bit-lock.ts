import type { Id, RtosEvent } from '@rtos/core';
import { capitalised, listed } from '../findings/words';
import type { ActorState, CallRecord } from '../state/actors';
import type { Detector, FindingLog, RunState } from './detect';

/** One set of a group's bits, and what the tasks that it released have done since. */
interface Release {
  readonly group: Id;
  readonly set: CallRecord;
  readonly bits: number;
  tasks: number;
  /** Those of `bits` that have been cleared since. */
  cleared: number;
  /** The first released task to set such bits again. */
  first?: { readonly task: ActorState; readonly bits: number };
}

export function detectEventBitLock(state: RunState, log: FindingLog): Detector {
  /** By task, until it next waits on that group. */
  const releases = new Map<ActorState, Release>();
  const latest = new Map<Id, Release>();

  function noteSet({ object, bits }: RtosEvent<'bitsSet'>): void {
    const { running } = state;
    const release = releases.get(running);
    // In a rendezvous each task sets a bit of its own.
    if (release?.group === object && release.tasks > 1 && running.call !== 'xEventGroupSync')
      checkReturn(release, bits);
    latest.set(object, { group: object, set: state.recordCall(), bits, tasks: 0, cleared: 0 });
  }

  function checkReturn(release: Release, bits: number): void {
    const { running } = state;
    const returned = bits & release.cleared;
    if (returned === 0) return;
    const first = (release.first ??= { task: running, bits: returned });
    const shared = first.bits & returned;
    if (first.task === running || shared === 0) return;
    const group = state.object(release.group);
    const mask = `0x${shared.toString(16).toUpperCase()}`;
    log.warn('event-bit-lock', group.name, () => ({
      ...state.here(),
      message:
        `${capitalised(listed([first.task.label, running.label]))} both take bit ${mask} of ${group.label} and put it back, ` +
        'as if it were a lock. But one set releases every waiter before the bit is cleared, so both had it at once.',
      fix: 'Use a mutex.',
      objects: [group.name, first.task.name, running.name],
      numbers: { bits: shared },
      cause: release.set.asCause(`released ${release.tasks} tasks with one set`),
    }));
  }

  return {
    on: {
      bitsSet: noteSet,
      taskReady: ({ task: id, cause }) => {
        const task = state.task(id);
        const isReleased = cause === 'signalled' && task.waitReason === 'bits' && task.waitObject;
        const release = isReleased && latest.get(isReleased.id);
        if (!release) return;
        release.tasks++;
        releases.set(task, release);
      },
      levelChanged: ({ object, level }) => {
        const release = latest.get(object);
        if (release) release.cleared |= release.bits & ~level;
      },
      callStarted: ({ name, object }) => {
        if (name === 'xEventGroupWaitBits' && releases.get(state.running)?.group === object)
          releases.delete(state.running);
      },
      taskRemoved: ({ task }) => releases.delete(state.task(task)),
      objectDeleted: ({ object }) => latest.delete(object),
    },
    isNeeded: () => latest.size > 0,
  };
}
