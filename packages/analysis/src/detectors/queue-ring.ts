import { capitalised, describeWait } from '../findings/words';
import { type KernelObject, Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

interface Link {
  readonly waiter: Task;
  readonly object: KernelObject;
  /** The only task that can end the wait. */
  readonly next: Task;
}

/** A ring of endless waits with a full queue in it. Another reader may yet turn up, so it counts if it stands at the end. */
export function detectQueueRing(state: RunState): Detector {
  function onlyReaderOf(object: KernelObject): Task | undefined {
    const declared = state.usersOf(object, 'receive');
    if (declared) return declared.length === 1 ? declared[0] : undefined;
    return object.reader instanceof Task && !state.declaredUsers.receive.has(object.name)
      ? object.reader
      : undefined;
  }

  function linkFrom(waiter: Task): Link | undefined {
    const { status, waitsForEver, waitReason, waitObject: object, awaitedLock } = waiter;
    if (status !== 'blocked' || !waitsForEver || object === undefined) return undefined;
    const holder = awaitedLock?.isLockTo(waiter) ? awaitedLock.holder : undefined;
    const next = waitReason === 'send' ? onlyReaderOf(object) : holder;
    return next && { waiter, object, next };
  }

  function ringFrom(first: Task): Link[] {
    const links: Link[] = [];
    for (let link = linkFrom(first); link; link = linkFrom(link.next)) {
      links.push(link);
      if (link.next === first) return links;
      if (links.some(({ waiter }) => waiter === link.next)) break;
    }
    return [];
  }

  function report(links: readonly Link[], to: FindingLog): void {
    const { waiter } = links[0] as Link;
    to.warn(
      'deadlock',
      links
        .map(({ object }) => object.name)
        .sort()
        .join(),
      () => ({
        at: waiter.waitingSince,
        who: waiter.actor,
        source: waiter.source,
        message:
          `${capitalised(links.map(describe).join('; '))}. ` +
          (links.length === 1
            ? 'The wait has no time limit, so it never runs again.'
            : 'No wait has a time limit, so these tasks never run again.'),
        fix: links.every(({ object }) => !object.mayBeLock)
          ? 'Give one of the sends a time limit and handle its failure, or have a task empty its own queue before it sends.'
          : 'Give the lock before waiting for room, or give the send a time limit.',
        objects: links.flatMap((link) => [link.waiter.name, link.object.name]),
        numbers: { tasks: links.length },
      }),
    );
  }

  return {
    on: {},
    conclude: (to) => {
      // The last to wait is the one that closed its ring.
      const latestFirst = [...state.tasks.values()].sort((a, b) => b.waitingSince - a.waitingSince);
      const reported = new Set<Task>();
      for (const task of latestFirst) {
        const links = reported.has(task) ? [] : ringFrom(task);
        for (const { waiter } of links) reported.add(waiter);
        if (links.some(({ waiter }) => waiter.waitReason === 'send')) report(links, to);
      }
    },
  };
}

function describe({ waiter, object, next }: Link): string {
  const other = next === waiter ? 'it' : next.label;
  return `${waiter.label} is ${describeWait(waiter)}, which ${object.mayBeLock ? `${other} holds` : `only ${other} reads`}`;
}
