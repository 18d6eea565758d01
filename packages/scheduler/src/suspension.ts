import type { Steps } from '@rtos/core';
import type { Kernel } from './kernel';
import type { Tcb } from './tcb';
import { setYieldPendingFor, readyOrPend } from './waiting';

export function* suspend(kernel: Kernel, task: Tcb): Steps {
  kernel.enterCritical();
  unlink(kernel, task);
  kernel.lists.suspended.insertEnd(task.stateItem);
  for (const slot of task.notifications) if (slot.state === 'waiting') slot.state = 'idle';
  kernel.emit.taskSuspended?.({ type: 'taskSuspended', at: kernel.now, task: task.id });
  if (kernel.exitCritical()) yield;
  giveWayIfCurrent(kernel, task);
}

export function resume(kernel: Kernel, task: Tcb): void {
  if (task === kernel.current) return;
  kernel.enterCritical();
  if (isSuspended(kernel, task)) {
    kernel.makeReady(task, 'resumed');
    if (kernel.outranksCurrent(task)) kernel.preempt();
  }
  kernel.exitCritical();
}

/** True if the handler should ask for a switch. */
export function resumeFromISR(kernel: Kernel, task: Tcb): boolean {
  kernel.checkISR();
  if (!isSuspended(kernel, task)) return false;
  readyOrPend(kernel, task, 'resumed');
  return kernel.suspension === 0 && setYieldPendingFor(kernel, task);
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
    kernel.requestSwitch();
  } else kernel.current = kernel.lists.chooseNext();
}

/** The suspended list also holds tasks that wait with no time limit. */
function isSuspended({ lists }: Kernel, task: Tcb): boolean {
  return task.stateItem.container === lists.suspended && !task.waitItem.container && !task.awaitsNotification;
}
