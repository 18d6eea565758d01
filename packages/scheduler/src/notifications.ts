import type { Steps, Ticks } from '@rtos/core';
import { invalidArgument } from './faults';
import type { Kernel } from './kernel';
import type { NotificationSlot, Tcb } from './tcb';
import {
  awaitWake,
  beginWait,
  setYieldPendingFor,
  readyOrPend,
  unlistedWait,
  type WaitPoint,
} from './waiting';

/** `eNotifyAction`, in its C order. */
export const NOTIFY_ACTIONS = ['none', 'set-bits', 'increment', 'overwrite', 'set-if-taken'] as const;
export type NotifyAction = (typeof NOTIFY_ACTIONS)[number];

export interface Notification {
  /** The default is `none`: wake the task and leave its value alone. */
  readonly action?: NotifyAction;
  readonly value?: number;
  /** Which entry of the task's notification array. The default is 0. */
  readonly index?: number;
}

export interface NotifyResult {
  /** False only when `set-if-taken` found a notification pending. */
  readonly ok: boolean;
  readonly previousValue: number;
  /** A more urgent task than the running one was woken. */
  readonly woke: boolean;
}

export interface NotifyWaitOptions {
  readonly index?: number;
  /** Bits to clear if the task has to wait. */
  readonly clearOnEntry?: number;
  /** Bits to clear after a notification has been read. */
  readonly clearOnExit?: number;
}

export interface NotifyWaitResult {
  /** False if the time ran out first. */
  readonly ok: boolean;
  readonly value: number;
}

const NOTIFICATION = unlistedWait('notification');

export function slotOf(kernel: Kernel, task: Tcb, index: number): NotificationSlot {
  kernel.require('useTaskNotifications');
  const slot = task.notifications[index];
  if (slot !== undefined) return slot;
  const entries = task.notifications.length;
  throw invalidArgument(
    `${kernel.cpu.callName} was given notification index ${index}, but configTASK_NOTIFICATION_ARRAY_ENTRIES is ${entries}.`,
    `Use an index below ${entries}, or raise configTASK_NOTIFICATION_ARRAY_ENTRIES.`,
    { index, entries },
  );
}

export function notify(kernel: Kernel, task: Tcb, notification: Notification): NotifyResult {
  kernel.enterCritical();
  const { ok, previousValue, wasWaiting } = deliver(kernel, task, notification);
  if (wasWaiting) kernel.makeReady(task, 'signalled');
  const woke = wasWaiting && kernel.outranksCurrent(task);
  if (woke) kernel.preempt();
  kernel.exitCritical(kernel.cost.notify);
  return { ok, previousValue, woke };
}

export function notifyFromISR(kernel: Kernel, task: Tcb, notification: Notification): NotifyResult {
  kernel.checkISR();
  const saved = kernel.enterCriticalFromISR();
  const { ok, previousValue, wasWaiting } = deliver(kernel, task, notification);
  if (wasWaiting) readyOrPend(kernel, task, 'signalled');
  const woke = wasWaiting && setYieldPendingFor(kernel, task);
  const { notifyGiveFromISR, notifyFromISR } = kernel.cost;
  kernel.exitCriticalFromISR(saved, notification.action === 'increment' ? notifyGiveFromISR : notifyFromISR);
  return { ok, previousValue, woke };
}

/** Waits for the value to be above zero, and gives it as it was before it is cleared or counted down. */
export function* takeNotification(
  kernel: Kernel,
  index: number,
  clear: boolean,
  ticks: Ticks,
): Steps<number> {
  const slot = slotOf(kernel, kernel.running, index);
  if (slot.value === 0 && ticks > 0) yield* sleepOn(kernel, slot, NOTIFICATION, ticks);
  kernel.enterCritical();
  const { value } = slot;
  if (value > 0) slot.value = clear ? 0 : value - 1;
  stopWaiting(kernel, slot);
  if (kernel.exitCritical(kernel.cost.notifyTake)) yield;
  return value;
}

/** Waits for a notification to be pending. `point` says what the wait is really for, where an object is behind it. */
export function* awaitNotification(
  kernel: Kernel,
  { index = 0, clearOnEntry = 0, clearOnExit = 0 }: NotifyWaitOptions,
  ticks: Ticks,
  point: WaitPoint = NOTIFICATION,
): Steps<NotifyWaitResult> {
  const slot = slotOf(kernel, kernel.running, index);
  if (slot.state !== 'received' && ticks > 0) {
    slot.value = (slot.value & ~clearOnEntry) >>> 0;
    yield* sleepOn(kernel, slot, point, ticks);
  }
  kernel.enterCritical();
  const { value } = slot;
  const ok = slot.state === 'received';
  if (ok) slot.value = (value & ~clearOnExit) >>> 0;
  stopWaiting(kernel, slot);
  if (kernel.exitCritical(kernel.cost.notifyWait)) yield;
  return { ok, value };
}

/** True if a notification was pending. */
export function clearNotificationState(slot: NotificationSlot): boolean {
  if (slot.state !== 'received') return false;
  slot.state = 'idle';
  return true;
}

function* sleepOn(kernel: Kernel, slot: NotificationSlot, point: WaitPoint, ticks: Ticks): Steps {
  kernel.suspendAll();
  kernel.enterCritical();
  slot.state = 'waiting';
  if (kernel.exitCritical(kernel.cost.notifyBlocks)) yield;
  beginWait(kernel, point, ticks, true);
  yield* awaitWake(kernel);
}

/** A task that waits for ever under a mask runs on, still on the suspended list, where it now waits for nothing. */
function stopWaiting(kernel: Kernel, slot: NotificationSlot): void {
  const { id, stateItem, waitItem } = kernel.running;
  const stranded = slot.state === 'waiting' && stateItem.container === kernel.lists.suspended;
  slot.state = 'idle';
  if (stranded && !waitItem.container)
    kernel.emit.taskSuspended?.({ type: 'taskSuspended', at: kernel.now, task: id });
}

function deliver(
  kernel: Kernel,
  task: Tcb,
  { action = 'none', value = 0, index = 0 }: Notification,
): { ok: boolean; previousValue: number; wasWaiting: boolean } {
  const slot = slotOf(kernel, task, index);
  const { value: previousValue, state } = slot;
  const ok = action !== 'set-if-taken' || state !== 'received';
  if (ok) slot.value = applied(kernel, action, previousValue, value) >>> 0;
  slot.state = 'received';
  kernel.emit.taskNotified?.({
    type: 'taskNotified',
    at: kernel.now,
    task: task.id,
    index,
    value: slot.value,
    accepted: ok,
  });
  const wasWaiting = state === 'waiting';
  if (wasWaiting && task.deletion) throw task.gone(kernel.cpu.callName, task.deletion);
  return { ok, previousValue, wasWaiting };
}

function applied(kernel: Kernel, action: NotifyAction, present: number, value: number): number {
  switch (action) {
    case 'none':
      return present;
    case 'set-bits':
      return present | value;
    case 'increment':
      return present + 1;
    case 'overwrite':
    case 'set-if-taken':
      return value;
    default:
      // The kernel's assertion against any other number is one that holds while the tick count is 0.
      if (kernel.ticks.count === 0 && Number.isInteger(Number(action))) return present;
      throw invalidArgument(
        `${kernel.cpu.callName} was given an action that is no eNotifyAction.`,
        `Use eNoAction, eSetBits, eIncrement, eSetValueWithOverwrite or eSetValueWithoutOverwrite (in TypeScript: ${NOTIFY_ACTIONS.join(', ')}).`,
      );
  }
}
