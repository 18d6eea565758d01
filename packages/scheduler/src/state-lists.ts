import { type Id, NO_ID, type TaskLists } from '@rtos/core';
import { List, type ListItem } from '@rtos/list';
import type { Tcb } from './tcb';

export type TaskList = List<Tcb>;

/** The id of the task behind an item, which is how events give a place in a list. */
export function successorOf(item: ListItem<Tcb>): Id {
  return (item.next.owner as Tcb | undefined)?.id ?? NO_ID;
}

export function idsIn(list: TaskList): Id[] {
  return [...list].map((task) => task.id);
}

/** The lists that say what state each task is in. */
export class StateLists {
  private readonly ready: TaskList[];
  /** No ready task is more urgent than this. It is lowered only when a search finds its list empty. */
  private topPriority: number = 0;

  /** Sorted by wake tick. Tasks that wake after the tick count has wrapped are on `overflow`. */
  delayed: TaskList = new List();
  overflow: TaskList = new List();
  /** Woken while the scheduler was suspended, and linked by their wait items. */
  readonly pendingReady: TaskList = new List();
  /** Suspended tasks, and those that wait with no time limit. */
  readonly suspended: TaskList = new List();
  /** Tasks that deleted themselves, until the idle task frees them. */
  readonly terminating: TaskList = new List();

  constructor(priorities: number) {
    this.ready = Array.from({ length: priorities }, () => new List());
  }

  readyAt(priority: number): TaskList {
    return this.ready[priority] as TaskList;
  }

  isReady(task: Tcb): boolean {
    return task.stateItem.container === this.readyAt(task.priority);
  }

  isDelayed({ stateItem }: Tcb): boolean {
    return stateItem.container === this.delayed || stateItem.container === this.overflow;
  }

  /** Moves a task from whichever state list it is on to the back of its priority's turn. */
  moveToReady(task: Tcb): void {
    task.stateItem.remove();
    this.readyAt(task.priority).insertEnd(task.stateItem);
    if (task.priority > this.topPriority) this.topPriority = task.priority;
  }

  /** The task whose turn it is, among the most urgent that are ready. */
  chooseNext(): Tcb | undefined {
    while (this.topPriority > 0 && this.readyAt(this.topPriority).length === 0) this.topPriority--;
    return this.readyAt(this.topPriority).rotate();
  }

  swapDelayedLists(): void {
    [this.delayed, this.overflow] = [this.overflow, this.delayed];
  }

  /** Every state list, in the order that the kernel reports tasks. */
  inReportOrder(): TaskList[] {
    return [...this.ready.toReversed(), this.delayed, this.overflow, this.terminating, this.suspended];
  }

  snapshot(): TaskLists {
    return {
      ready: this.ready.map(idsIn),
      delayed: idsIn(this.delayed),
      overflow: idsIn(this.overflow),
      pendingReady: idsIn(this.pendingReady),
      suspended: idsIn(this.suspended),
      terminating: idsIn(this.terminating),
    };
  }
}
