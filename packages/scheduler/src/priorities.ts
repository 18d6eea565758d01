import type { RtosEvent } from '@rtos/core';
import { invalidArgument } from './faults';
import type { Kernel } from './kernel';
import { successorOf, type TaskList } from './state-lists';
import type { Tcb } from './tcb';

export function checkPriority({ settings, cpu }: Kernel, priority: number): void {
  const { maxPriorities } = settings;
  if (Number.isInteger(priority) && priority >= 0 && priority < maxPriorities) return;
  throw invalidArgument(
    `${cpu.callName} was given priority ${priority}, but configMAX_PRIORITIES is ${maxPriorities}, so priorities go from 0 to ${maxPriorities - 1}.`,
    `Use a priority up to ${maxPriorities - 1}, or raise configMAX_PRIORITIES.`,
    { priority, maxPriorities },
  );
}

/** Sets where the task will go in the next wait list that it joins. Its place in the present one does not change. */
export function setEventItemValue(kernel: Kernel, task: Tcb, priority: number): void {
  task.waitItem.value = kernel.settings.maxPriorities - priority;
}

/** The priority by which the first task on a wait list is ranked, or 0. */
function topWaitingPriority(kernel: Kernel, { first }: TaskList): number {
  return first ? kernel.settings.maxPriorities - first.waitItem.value : 0;
}

export function setPriority(kernel: Kernel, task: Tcb, priority: number): void {
  checkPriority(kernel, priority);
  kernel.enterCritical();
  if (priority !== task.basePriority) {
    const { current } = kernel;
    const raised = priority > task.basePriority;
    const switchDue = task === current ? !raised : raised && priority > (current?.priority ?? Infinity);
    const inherits = task.priority !== task.basePriority;
    task.basePriority = priority;
    move(kernel, task, inherits ? Math.max(priority, task.priority) : priority, 'set');
    setEventItemValue(kernel, task, priority);
    if (switchDue) kernel.preempt();
  }
  kernel.exitCritical(kernel.cost.setPriority);
}

/** Lends the current task's priority to a mutex holder. True if the holder now runs above its own for that reason. */
export function inheritPriority(kernel: Kernel, holder: Tcb): boolean {
  const { priority } = kernel.running;
  if (holder.priority >= priority) return holder.basePriority < priority;
  move(kernel, holder, priority, 'inherited');
  return true;
}

/** The holder gives a mutex back. It keeps a lent priority until it holds none. True if its priority fell. */
export function releaseMutex(kernel: Kernel, holder: Tcb): boolean {
  if (--holder.mutexesHeld > 0 || holder.priority === holder.basePriority) return false;
  move(kernel, holder, holder.basePriority, 'disinherited');
  // The kernel takes it for granted that the giver is ready, which ends a wait that it began under a mask.
  if (!kernel.lists.isReady(holder) && !holder.deletion) kernel.makeReady(holder, 'aborted');
  return true;
}

/** A waiter gave up. With several mutexes held, the kernel cannot tell which lent the priority, and leaves it. */
export function disinheritAfterTimeout(kernel: Kernel, holder: Tcb, stillWaiting: TaskList): void {
  const priority = Math.max(holder.basePriority, topWaitingPriority(kernel, stillWaiting));
  if (holder.priority === priority || holder.mutexesHeld !== 1) return;
  if (holder === kernel.current) {
    throw invalidArgument(
      `${kernel.cpu.callName} timed out on a mutex that ${holder.label} holds itself, while it had an inherited priority to give back.`,
      'Never take a mutex twice, or make it a recursive one.',
    );
  }
  move(kernel, holder, priority, 'disinherited');
}

function move(
  kernel: Kernel,
  task: Tcb,
  priority: number,
  cause: RtosEvent<'priorityChanged'>['cause'],
): void {
  const wasReady = kernel.lists.isReady(task);
  task.priority = priority;
  setEventItemValue(kernel, task, priority);
  kernel.charge(wasReady ? kernel.cost.changeReadyList : kernel.cost.changePriority);
  if (wasReady) kernel.lists.moveToReady(task);
  // A mutex can outlive its holder, of which observers then know nothing more.
  if (task.deletedBy !== undefined) return;
  kernel.emit.priorityChanged?.({
    type: 'priorityChanged',
    at: kernel.now,
    task: task.id,
    priority,
    basePriority: task.basePriority,
    cause,
    before: wasReady ? successorOf(task.stateItem) : undefined,
  });
}
