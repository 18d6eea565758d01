import type { Steps, TaskSnapshot, TaskState } from '@rtos/core';
import type { Kernel } from './kernel';
import type { Tcb } from './tcb';

/** `eTaskGetState`: a task's state is where its list items are. */
export function stateOf({ current, lists }: Kernel, task: Tcb): TaskState {
  if (task === current) return 'running';
  const { container } = task.stateItem;
  if (task.waitItem.container === lists.pendingReady) return 'ready';
  if (lists.isDelayed(task)) return 'blocked';
  if (container === lists.suspended) return stateOnSuspendedList(task);
  return container === undefined || container === lists.terminating ? 'deleted' : 'ready';
}

/** The same as a call. The kernel notes the task's lists under the mask, but asks what it waits for afterwards. */
export function* readState(kernel: Kernel, task: Tcb): Steps<TaskState> {
  if (task === kernel.current) {
    if (kernel.spend(kernel.cost.getter)) yield;
    return 'running';
  }
  kernel.enterCritical();
  const state = stateOf(kernel, task);
  const wasOnSuspendedList = state !== 'ready' && task.stateItem.container === kernel.lists.suspended;
  if (kernel.exitCritical(kernel.cost.eTaskGetState)) yield;
  return wasOnSuspendedList ? stateOnSuspendedList(task) : state;
}

/** That list also holds tasks that wait with no time limit. */
export function stateOnSuspendedList(task: Tcb): 'blocked' | 'suspended' {
  return task.waitItem.container || task.awaitsNotification ? 'blocked' : 'suspended';
}

export function snapshotOf(kernel: Kernel, task: Tcb): TaskSnapshot {
  const { id, name, address, priority, basePriority } = task;
  const kernelsView = stateOf(kernel, task);
  // The kernel calls its first choice running even before it starts.
  const state = kernelsView === 'running' && kernel.cpu.thread !== task.context ? 'ready' : kernelsView;
  const snapshot = { id, name, address, state, priority, basePriority, stack: task.stack.snapshot() };
  if (state !== 'blocked') return snapshot;
  const wait = { reason: task.waitReason, object: task.waitObject };
  return {
    ...snapshot,
    wait: kernel.lists.isDelayed(task) ? { ...wait, wakeTick: task.stateItem.value } : wait,
  };
}
