import type { CallRecord } from './actors';
import type { KernelObject, Task } from './waiting';

/** One task's wait for a lock that another holds. */
export interface LockWait {
  readonly waiter: Task;
  readonly lock: KernelObject;
  readonly holder: Task;
  readonly taken: CallRecord | undefined;
}

/** Follows a wait from holder to holder, until one waits for no lock or the chain meets itself. */
export function chainOfWaits(first: Task, firstLock: KernelObject): LockWait[] {
  const chain: LockWait[] = [];
  let waiter = first;
  let lock: KernelObject | undefined = firstLock;
  while (lock?.holder !== undefined) {
    const holder: Task = lock.holder;
    chain.push({ waiter, lock, holder, taken: lock.taken });
    if (chain.some((link) => link.waiter === holder)) break;
    waiter = holder;
    lock = holder.awaitedLock;
  }
  return chain;
}
