import type { Cycles, Explanation, Id } from '@rtos/core';
import { counted } from '@rtos/text';
import { capitalised, describeWait, listed, ranked } from '../findings/words';
import type { CallRecord } from '../state/actors';
import { chainOfWaits } from '../state/lock-chain';
import { type KernelObject, Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

/** It goes on through each time that the task is woken or times out, and comes back to the same mutex without it. */
interface Wait {
  readonly began: CallRecord;
  readonly mutex: KernelObject;
  readonly takesBefore: number;
  readonly takers: Set<Task>;
  /** Of the stretches that have ended. */
  cycles: Cycles;
}

export function detectLockStarved(state: RunState, log: FindingLog): Detector {
  const waits = new Map<Task, Wait>();

  function check(task: Task, wait: Wait, to: FindingLog): void {
    const { began, mutex } = wait;
    const waitedCycles = wait.cycles + (task.awaitedLock === mutex ? state.now - task.waitingSince : 0);
    if (waitedCycles < state.starvationLimit || hasOwnFinding(task, mutex)) return;
    to.warn('lock-starved', `${task.name}\n${mutex.name}`, () => {
      const takes = mutex.takes - wait.takesBefore;
      const { message, ...rest } = takes === 0 ? explainKept(mutex) : explainRetaken(wait, takes);
      return {
        ...began.place,
        at: began.at + state.starvationLimit,
        about: [task.name, mutex.name],
        message: `${capitalised(ranked(task))} waited ${state.time(waitedCycles)} for ${mutex.label}. ${message}`,
        ...rest,
        objects: [mutex.name, task.name, ...(rest.objects ?? [])],
        numbers: { waitedCycles, takes },
      };
    });
  }

  function end(task: Task): void {
    const wait = waits.get(task);
    if (wait) check(task, wait, log);
    waits.delete(task);
  }

  function stop({ task }: { task: Id }): void {
    if (waits.size > 0) end(state.task(task));
  }

  return {
    on: {
      taskBlocked: ({ task: id, object, reason }) => {
        const mutex = reason === 'receive' ? state.object(object) : undefined;
        if (waits.size === 0 && !mutex?.isMutex) return;
        const task = state.task(id);
        if (waits.get(task)?.mutex === mutex) return;
        end(task);
        if (mutex?.isMutex)
          waits.set(task, {
            began: state.recordCall(),
            mutex,
            takesBefore: mutex.takes,
            takers: new Set(),
            cycles: 0,
          });
      },
      taskReady: ({ task: id, at }) => {
        const task = state.task(id);
        const wait = waits.size > 0 && task.status === 'blocked' ? waits.get(task) : undefined;
        if (wait) wait.cycles += at - task.waitingSince;
      },
      holderChanged: ({ object, holder }) => {
        const taker = waits.size > 0 ? state.tasks.get(holder) : undefined;
        if (taker === undefined) return;
        if (waits.get(taker)?.mutex.id === object) end(taker);
        for (const { mutex, takers } of waits.values())
          if (mutex.id === object && takers.size < 3) takers.add(taker);
      },
      taskSuspended: stop,
      taskDeleted: stop,
    },
    isNeeded: () => state.mayHaveLocks,
    conclude: (to) => waits.forEach((wait, task) => check(task, wait, to)),
  };
}

/** A deadlock and a deleted holder are reported as such. */
function hasOwnFinding(task: Task, mutex: KernelObject): boolean {
  const chain = chainOfWaits(task, mutex);
  const root = chain.at(-1)?.holder;
  const ring = chain.slice(chain.findIndex(({ waiter }) => waiter === root));
  const isDeadlocked = ring[0]?.waiter === root && ring.every(({ waiter }) => waiter.waitsForEver);
  return root !== undefined && (root.status === 'deleted' || isDeadlocked);
}

function explainKept({ holder, lastTaken, label }: KernelObject): Explanation {
  const keeper = lastTaken?.by;
  const name = capitalised(keeper?.label ?? 'its holder');
  const cause = lastTaken?.asCause(`took ${label}`);
  const objects = keeper ? [keeper.name] : [];
  if (holder === undefined)
    return {
      message: `${name} held it all that time.`,
      fix: 'Hold it for less time, and do slow work outside it.',
      objects,
      cause,
    };
  const doing =
    keeper instanceof Task && keeper.status !== 'ready' ? `, and is now ${describeWait(keeper)}` : '';
  return {
    message: `${name} never gave it${doing}.`,
    fix: 'Give it on every path, those for errors included, and before any long wait.',
    objects,
    cause,
  };
}

function explainRetaken({ takers }: Wait, takes: number): Explanation {
  const tasks = [...takers];
  return {
    message:
      `It was given meanwhile, but ${listed(tasks.map(ranked))} took it ${tasks.length === 1 ? 'back ' : ''}` +
      `${counted(takes, 'time')}. A give only makes a waiter ready, and whoever runs first gets the mutex.`,
    fix: 'Have the holder yield or wait between a give and its next take, or make the waiter the more urgent.',
    objects: tasks.map(({ name }) => name),
  };
}
