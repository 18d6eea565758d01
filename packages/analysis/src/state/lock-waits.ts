import type { Cycles } from '@rtos/core';
import { describeWait, ranked } from '../findings/words';
import type { Watcher } from '../watcher';
import type { Job } from './job';
import { chainOfWaits } from './lock-chain';
import type { RunState } from './run-state';
import type { KernelObject, Task } from './waiting';

const MOST_BLOCKERS = 16;

/** While a job that can be late waits for a lock, notes what keeps the lock from being given. */
export function followLockWaits(state: RunState): Watcher {
  const waiters = new Set<Task>();

  function book(waiter: Task, job: Job, lock: KernelObject, cycles: Cycles): void {
    const chain = chainOfWaits(waiter, lock);
    // A signal has no holder: whoever took it last is just waiting for the next.
    const signal = chain.findIndex((link) => !link.lock.isLockTo(link.waiter));
    if (signal >= 0) chain.length = signal;
    const root = chain.at(-1)?.holder;
    if (root === undefined) return;
    const isWaiting = root.status !== 'ready';
    const doing = isWaiting
      ? describeWait(root)
      : root === state.running
        ? 'running'
        : `kept from running by ${ranked(state.running)}`;
    const blockers = (job.blockers ??= []);
    const known = blockers.find((each) => each.doing === doing && each.chain.at(-1)?.holder === root);
    const awaited = root.status === 'blocked' ? root.waitObject : undefined;
    if (known) known.cycles += cycles;
    else if (blockers.length < MOST_BLOCKERS) blockers.push({ chain, doing, awaited, isWaiting, cycles });
  }

  return {
    on: {
      taskBlocked: ({ task: id, reason }) => {
        if (reason !== 'receive') return;
        const task = state.task(id);
        if (task.deadline !== undefined || task.job?.periodic !== undefined) waiters.add(task);
      },
    },
    timePasses: (cycles) => {
      if (waiters.size === 0) return;
      for (const waiter of waiters) {
        const { job, awaitedLock } = waiter;
        if (job && awaitedLock) book(waiter, job, awaitedLock, cycles);
        else waiters.delete(waiter);
      }
    },
    isNeeded: () => state.mayHaveLocks,
  };
}
