import { type Cause, type Cycles, type Id, NO_ID, type WaitReason, type WakeCause } from '@rtos/core';
import type { Context } from '@rtos/cpu';
import { ListItem } from '@rtos/list';
import { type Identity, KernelObject, type Storage } from './kernel-object';
import type { TaskStack } from './task-stack';

/** One entry of a task's notification array. */
export interface NotificationSlot {
  value: number;
  state: 'idle' | 'waiting' | 'received';
}

/** A task's control block (`TCB_t`). */
export class Tcb extends KernelObject {
  /** On exactly one of the ready, delayed, overflow, suspended and terminating lists. */
  readonly stateItem: ListItem<Tcb> = new ListItem(this);
  /** On an object's wait list, or the pending-ready list, or none. Its value is lower for more urgent tasks. */
  readonly waitItem: ListItem<Tcb> = new ListItem(this);
  readonly notifications: NotificationSlot[];
  readonly threadLocals: unknown[] = [];

  /** A restricted task's stack is static, wherever its control block is. */
  stackStorage: Storage = this.storage;
  basePriority: number;
  mutexesHeld: number = 0;
  delayAborted: boolean = false;
  /** What it last began to wait for. */
  waitReason: WaitReason = 'delay';
  waitObject: Id = NO_ID;
  /** Why it is on the pending-ready list, if it is. */
  wakeCause: WakeCause = 'signalled';
  /** Time as the chosen task, up to the last switch away from it. */
  runCycles: Cycles = 0;
  /** `uxTCBNumber`, given by the kernel, and `uxTaskNumber`, given by the design. */
  creationNumber: number = 0;
  traceNumber: number = 0;
  tag: unknown = undefined;
  /** Set once it is deleted, which can be long before its memory is freed. */
  deletion: Cause | undefined = undefined;
  /** The one `Task` that stands for it. */
  handle: object | undefined = undefined;
  /** @internal What compiled firmware keeps for it. */
  counterpart: object | undefined = undefined;

  constructor(
    identity: Identity,
    readonly context: Context,
    readonly stack: TaskStack,
    public priority: number,
    notificationEntries: number,
  ) {
    super(identity);
    this.basePriority = priority;
    this.notifications = Array.from({ length: notificationEntries }, () => ({ value: 0, state: 'idle' }));
  }

  /** @internal True, once, after its wait on an object was aborted. */
  takeAbort(): boolean {
    if (!this.delayAborted) return false;
    this.delayAborted = false;
    return true;
  }

  get awaitsNotification(): boolean {
    return this.notifications.some(({ state }) => state === 'waiting');
  }
}
