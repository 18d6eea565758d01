import type { Cause, Cycles, Id } from '@rtos/core';
import { capitalised, ranked } from '../findings/words';
import { type LockWait, chainOfWaits } from '../state/lock-chain';
import type { CallRecord } from '../state/actors';
import type { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

interface Diagnosis {
  readonly reason: string;
  readonly fix: string;
  readonly cause?: Cause;
}

interface Inversion {
  /** By the first task to keep the holder from running. */
  readonly began: CallRecord;
  readonly chain: readonly LockWait[];
  /** Put into words at once, as priorities change. */
  readonly situation: string;
  readonly diagnosis: Diagnosis;
  cycles: Cycles;
}

/** It is reported when the wait ends, since only then is it known how long it was, and whether a semaphore was a lock. */
export function detectPriorityInversion(state: RunState, log: FindingLog): Detector {
  /** The tasks that wait for what may be a lock. */
  const waiters = new Map<Task, Inversion | undefined>();

  function inspect(waiter: Task, intruder: Task, cycles: Cycles): void {
    const lock = waiter.awaitedLock;
    // A waiter that is urgent only by inheritance is a link in another's chain.
    if (lock === undefined || !(intruder.priority < waiter.basePriority)) return;
    const chain = chainOfWaits(waiter, lock);
    const holder = chain.at(-1)?.holder;
    if (holder?.status !== 'ready' || holder === intruder || !(intruder.priority >= holder.priority)) return;
    const inversion = waiters.get(waiter) ?? {
      began: state.recordCall(),
      chain,
      situation: describe(chain, intruder),
      diagnosis: diagnose(chain),
      cycles: 0,
    };
    inversion.cycles += cycles;
    waiters.set(waiter, inversion);
  }

  function report({ began, chain, situation, diagnosis, cycles }: Inversion, to: FindingLog): void {
    if (!chain.every(({ lock, waiter }) => lock.isLockTo(waiter))) return;
    const [first, last] = [chain[0], chain.at(-1)] as [LockWait, LockWait];
    to.warn('priority-inversion', `${first.waiter.name}\n${first.lock.name}`, () => {
      const { reason, fix, cause } = diagnosis;
      return {
        ...began.place,
        about: [first.waiter.name, ...chain.map(({ lock }) => lock.name)],
        message: `${situation} That added ${state.time(cycles)} to the wait, because ${reason}.`,
        fix,
        objects: [
          first.waiter.name,
          ...chain.flatMap(({ lock, holder }) => [lock.name, holder.name]),
          began.by.name,
        ],
        numbers: { invertedCycles: cycles },
        cause: cause ?? last.taken?.asCause(`took ${last.lock.label}`),
      };
    });
  }

  function endWait({ task: id }: { task: Id }): void {
    if (waiters.size === 0) return;
    const task = state.task(id);
    const inversion = waiters.get(task);
    if (inversion) report(inversion, log);
    waiters.delete(task);
  }

  return {
    on: {
      taskBlocked: ({ task, object, reason }) => {
        if (reason === 'receive' && state.object(object).mayBeLock) waiters.set(state.task(task), undefined);
      },
      taskReady: endWait,
      taskSuspended: endWait,
      taskDeleted: endWait,
    },
    timePasses: (cycles) => {
      const { current } = state;
      if (waiters.size === 0 || current !== state.running || current.role === 'idle') return;
      for (const waiter of waiters.keys()) inspect(waiter, current, cycles);
    },
    isNeeded: () => state.mayHaveLocks,
    conclude: (to) => waiters.forEach((inversion) => inversion && report(inversion, to)),
  };
}

function describe(chain: readonly LockWait[], intruder: Task): string {
  const links = chain.map(({ lock, holder }) => `waited for ${lock.label}, held by ${ranked(holder)}`);
  const [first, last] = [chain[0], chain.at(-1)] as [LockWait, LockWait];
  return (
    `${capitalised(ranked(first.waiter))} ${links.join(', which ')}, while ${ranked(intruder)}, ` +
    `which has no part in that, kept "${last.holder.name}" from running.`
  );
}

function diagnose(chain: readonly LockWait[]): Diagnosis {
  const semaphore = chain.find(({ lock }) => !lock.isMutex)?.lock;
  if (semaphore !== undefined) {
    return {
      reason: "a semaphore does not lend the waiter's priority to its holder",
      fix: `Create "${semaphore.name}" with xSemaphoreCreateMutex.`,
    };
  }
  if (chain.length > 1) {
    return {
      reason: "FreeRTOS lends a priority only to a mutex's own holder, and not on down a chain",
      fix: 'Do not wait for one mutex while holding another, or raise the priority of the last holder.',
    };
  }
  return diagnoseChange(chain[0] as LockWait);
}

function diagnoseChange({ waiter, lock, holder }: LockWait): Diagnosis {
  const once = 'a priority is lent only as the wait begins';
  const changeOf = (task: Task): Cause | undefined =>
    task.prioritySet && task.prioritySet.record.at >= waiter.waitingSince
      ? task.prioritySet.record.asCause(
          `changed ${task.prioritySet.record.by === task ? 'its priority' : `the priority of "${task.name}"`} from ${task.prioritySet.from} to ${task.basePriority}`,
        )
      : undefined;
  const [lowering, raising] = [changeOf(holder), changeOf(waiter)];
  if (lowering && holder.basePriority < (holder.prioritySet?.from ?? NaN)) {
    return {
      reason: `${once}, when the holder needed none, and the holder has been lowered since`,
      fix: `Lower the priority of "${holder.name}" only after it has given "${lock.name}".`,
      cause: lowering,
    };
  }
  if (raising) {
    return {
      reason: `${once}, and the waiter has been raised since`,
      fix: 'Do not change the priority of a task while it waits for a mutex, or raise that of the holder too.',
      cause: raising,
    };
  }
  return {
    reason: `${once}, and "${holder.name}" has taken the mutex, or lost the lent priority, since`,
    fix: `Raise the priority of "${holder.name}" to that of "${waiter.name}" for as long as it holds "${lock.name}".`,
  };
}
