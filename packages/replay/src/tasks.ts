import type { Id, RtosEvent, StackSnapshot, TaskLists, TaskSnapshot, TaskState } from '@rtos/core';
import { Chain, Link } from './chain';
import type { ObjectRecord } from './objects';

/** What is known of a task. */
export class TaskRecord {
  priority: number;
  basePriority: number;
  stack: StackSnapshot;
  /** The wait that it is in, until it is made ready, suspended or deleted. */
  blocking: RtosEvent<'taskBlocked'> | undefined = undefined;
  deleted: boolean = false;
  removed: boolean = false;
  /** Its place in a state list. */
  readonly stateLink: Link;
  /** Its place in an object's wait list, or in the pending-ready list. */
  readonly waitLink: Link;

  constructor(readonly creation: RtosEvent<'taskCreated'>) {
    this.priority = this.basePriority = creation.priority;
    this.stack = creation.stack;
    this.stateLink = new Link(creation.task);
    this.waitLink = new Link(creation.task);
  }

  unlink(): void {
    this.stateLink.leave();
    this.waitLink.leave();
    this.blocking = undefined;
  }
}

/** The tasks, and the scheduler's lists of them. An event about a task that is not known changes nothing. */
export class Tasks {
  readonly records = new Map<Id, TaskRecord>();
  private readonly ready: Chain[];
  private delayed: Chain = new Chain();
  private overflow: Chain = new Chain();
  private readonly pendingReady: Chain = new Chain();
  private readonly suspended: Chain = new Chain();
  private readonly terminating: Chain = new Chain();

  constructor(priorities: number) {
    this.ready = Array.from({ length: priorities }, () => new Chain());
  }

  create(event: RtosEvent<'taskCreated'>): void {
    this.records.get(event.task)?.unlink();
    this.records.set(event.task, new TaskRecord(event));
  }

  /** The record of a task that the kernel still knows. */
  find(id: Id | undefined): TaskRecord | undefined {
    const task = id ? this.records.get(id) : undefined;
    return task?.removed ? undefined : task;
  }

  makeReady(task: TaskRecord, before: Id): void {
    task.unlink();
    this.ready[task.priority]?.place(task.stateLink, this.find(before)?.stateLink);
  }

  pendWake(task: TaskRecord): void {
    this.pendingReady.place(task.waitLink);
  }

  block(task: TaskRecord, event: RtosEvent<'taskBlocked'>, object: ObjectRecord | undefined): void {
    task.blocking = event;
    this[event.list].place(task.stateLink, this.find(event.before)?.stateLink);
    if (event.beforeWaiter === undefined) return;
    const waiters = event.reason === 'send' ? object?.senders : object?.receivers;
    waiters?.place(task.waitLink, this.find(event.beforeWaiter)?.waitLink);
  }

  suspend(task: TaskRecord): void {
    task.unlink();
    this.suspended.place(task.stateLink);
  }

  delete(task: TaskRecord, deferred: boolean): void {
    task.unlink();
    task.deleted = true;
    if (deferred) this.terminating.place(task.stateLink);
  }

  changePriority(task: TaskRecord, { priority, basePriority, before }: RtosEvent<'priorityChanged'>): void {
    task.priority = priority;
    task.basePriority = basePriority;
    if (before !== undefined) this.ready[priority]?.place(task.stateLink, this.find(before)?.stateLink);
  }

  swapDelayedLists(): void {
    [this.delayed, this.overflow] = [this.overflow, this.delayed];
  }

  isWakePending(task: TaskRecord): boolean {
    return task.waitLink.chain === this.pendingReady;
  }

  stateOf(task: TaskRecord, thread: Id): TaskState {
    const { chain } = task.stateLink;
    if (task.creation.task === thread) return 'running';
    if (this.isWakePending(task)) return 'ready';
    if (task.blocking) return 'blocked';
    if (chain === this.suspended) return 'suspended';
    return chain === this.terminating || (chain === undefined && task.deleted) ? 'deleted' : 'ready';
  }

  snapshotOf(task: TaskRecord, thread: Id): TaskSnapshot {
    const { task: id, name, address } = task.creation;
    const { priority, basePriority, stack, blocking } = task;
    const state = this.stateOf(task, thread);
    const snapshot = { id, name, address, state, priority, basePriority, stack };
    if (state !== 'blocked' || !blocking) return snapshot;
    const { reason, object, wakeTick } = blocking;
    return { ...snapshot, wait: { reason, object, ...(wakeTick !== undefined && { wakeTick }) } };
  }

  lists(): TaskLists {
    return {
      ready: this.ready.map((chain) => chain.ids()),
      delayed: this.delayed.ids(),
      overflow: this.overflow.ids(),
      pendingReady: this.pendingReady.ids(),
      suspended: this.suspended.ids(),
      terminating: this.terminating.ids(),
    };
  }
}
