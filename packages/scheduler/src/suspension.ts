import type { Steps } from '@rtos/core';
import type { Kernel } from './kernel';
import { stateOnSuspendedList } from './task-state';
import type { Tcb } from './tcb';
import { setYieldPendingFor, readyOrPend, yieldNow } from './waiting';

export function* suspend(kernel: Kernel, task: Tcb): Steps {
  kernel.enterCritical();
  unlink(kernel, task);
  kernel.lists.suspended.insertEnd(task.stateItem);
  for (const slot of task.notifications) if (slot.state === 'waiting') slot.state = 'idle';
  kernel.emit.taskSuspended?.({ type: 'taskSuspended', at: kernel.now, task: task.id });
  if (kernel.exitCritical(kernel.cost.suspend)) yield;
  // The kernel looks afresh for the next tick that wakes a task, in a section of its own.
  if (kernel.phase === 'started') {
    kernel.enterCritical();
    if (kernel.exitCritical(kernel.cost.findNextWake)) yield;
  }
  giveWayIfCurrent(kernel, task);
}

export function resume(kernel: Kernel, task: Tcb): void {
  if (task === kernel.current) return;
  kernel.enterCritical();
  if (isSuspended(kernel, task)) {
    kernel.makeReady(task, 'resumed');
    if (kernel.outranksCurrent(task)) kernel.preempt();
  }
  kernel.exitCritical(kernel.cost.resume);
}

/** True if the handler should ask for a switch. */
export function resumeFromISR(kernel: Kernel, task: Tcb): boolean {
  kernel.checkISR();
  const saved = kernel.enterCriticalFromISR();
  const resumes = isSuspended(kernel, task);
  if (resumes) readyOrPend(kernel, task, 'resumed');
  const woke = resumes && kernel.suspension === 0 && setYieldPendingFor(kernel, task);
  kernel.exitCriticalFromISR(saved, kernel.cost.resumeFromISR);
  return woke;
}

/** Takes a task off whichever lists it is on. */
export function unlink(kernel: Kernel, task: Tcb): void {
  if (task.deletion) throw task.gone(kernel.cpu.callName, task.deletion);
  task.stateItem.remove();
  task.waitItem.remove();
}

/** For a task that can no longer run. Before the scheduler starts, another becomes the first to run. */
export function giveWayIfCurrent(kernel: Kernel, task: Tcb): void {
  if (task !== kernel.current) return;
  if (kernel.phase === 'started') {
    kernel.assertNotSuspended();
    yieldNow(kernel);
    return;
  }
  const isLast = kernel.lists.suspended.length === kernel.tasks.size;
  if (!isLast && !task.deletion) {
    kernel.yieldPending = kernel.suspension > 0;
    if (kernel.yieldPending) return;
  }
  kernel.current = kernel.lists.chooseNext();
}

function isSuspended({ lists }: Kernel, task: Tcb): boolean {
  return task.stateItem.container === lists.suspended && stateOnSuspendedList(task) === 'suspended';
}
