import { capitalised } from '../findings/words';
import { type LockWait, chainOfWaits } from '../state/lock-chain';
import { CallRecord } from '../state/actors';
import type { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

interface Ring {
  readonly closed: CallRecord;
  readonly links: readonly LockWait[];
}

/** A ring can close only as a task begins to wait. One with a time limit in it will open again, and is no deadlock. */
export function detectDeadlock(state: RunState, log: FindingLog): Detector {
  /** Anyone may give a semaphore, so a ring through one counts only if it still stands at the end. By closing task. */
  const unproven = new Map<Task, Ring>();

  return {
    on: {
      taskBlocked: ({ task: id, object, reason, wakeTick }) => {
        if (reason !== 'receive') return;
        const lock = state.object(object);
        if (!lock.mayBeLock || !state.isEndless(wakeTick)) return;
        const task = state.task(id);
        const links = chainOfWaits(task, lock);
        if (links.at(-1)?.holder !== task || !links.slice(1).every(({ waiter }) => waiter.waitsForEver))
          return;
        const ring = { closed: new CallRecord(task, state.now), links };
        if (links.every((link) => link.lock.isMutex)) report(ring, log);
        else if (links.every((link) => link.lock.isLockTo(link.waiter))) unproven.set(task, ring);
      },
      taskRemoved: ({ task }) => unproven.delete(state.task(task)),
    },
    isNeeded: () => state.mayHaveLocks,
    conclude: (to) => {
      for (const ring of unproven.values()) if (ring.links.every(stillStands)) report(ring, to);
    },
  };
}

function stillStands({ waiter, lock, taken }: LockWait): boolean {
  return waiter.awaitedLock === lock && waiter.waitsForEver && lock.taken === taken;
}

function report({ closed, links }: Ring, log: FindingLog): void {
  const last = links.at(-1) as LockWait;
  const locks = links.map(({ lock }) => `"${lock.name}"`).sort();
  log.warn('deadlock', locks.join(), () => ({
    ...closed.place,
    ...(links.length === 1
      ? {
          message: `${capitalised(last.waiter.label)} waits for ever for ${last.lock.label}, which it holds itself.`,
          fix:
            last.lock.kind === 'recursive-mutex'
              ? 'Take it with xSemaphoreTakeRecursive, since xSemaphoreTake waits even for its own holder.'
              : 'Give it before taking it again, or use a recursive mutex.',
        }
      : {
          message:
            `${capitalised(links.map(describe).join('; '))}. ` +
            `${links.length === 2 ? 'Neither' : 'None'} of the waits has a time limit, so these tasks never run again.`,
          fix: `Have every task take them in the same order, such as ${locks.join(' before ')}.`,
        }),
    objects: links.flatMap(({ waiter, lock }) => [waiter.name, lock.name]),
    numbers: { tasks: links.length },
    cause: last.taken?.asCause(`took ${last.lock.label}`),
  }));
}

function describe({ waiter, lock, holder }: LockWait): string {
  return `${waiter.label} waits for ${lock.label}, which ${holder.label} holds`;
}
