// Follows an interrupt or a timer's expiry to the tasks that deal with it, so that a deadline can run from there.
// A trigger travels with each item through a queue, and otherwise from the waker to the woken. It reaches a task once
// at most: so it dies out between tasks that wake each other, and in one that goes on waking another for ever.
import { type Cycles, type Id, NO_ID, type RtosEvent } from '@rtos/core';
import type { Watcher } from '../watcher';
import type { RunState } from './run-state';
import type { Item, Trigger } from './trigger';
import type { KernelObject, Task } from './waiting';

export function followWakeUps(state: RunState): Watcher {
  const items = new Map<Id, Item[]>();
  /** Where each task waits for its next job, and the time of the last trigger that reached it. */
  const inboxes = new WeakMap<Task, KernelObject | undefined>();
  const lastReached = new WeakMap<Task, Cycles>();
  let hasDeadlines = false;
  let hasTimers = false;

  function triggerOfRunning(): Trigger | undefined {
    const { handler, current } = state;
    if (handler === undefined)
      return current?.trigger && { ...current.trigger, through: [...current.trigger.through, current] };
    if (handler.role !== 'device') return undefined;
    return { at: Math.max(handler.dueAt, handler.enabledAt), by: handler, through: [] };
  }

  function reach(task: Task, trigger: Trigger | undefined): void {
    const isNew = trigger !== undefined && trigger.at > (lastReached.get(task) ?? -1);
    if (isNew) lastReached.set(task, trigger.at);
    task.trigger = isNew ? trigger : undefined;
  }

  function wake({ task: id, cause }: RtosEvent<'taskReady' | 'taskWakePending'>): void {
    const task = state.task(id);
    if (task.status === 'ready' || task.awaitedLock?.isLockTo(task)) return;
    // Room in a queue is no news: the task goes on with what it was doing.
    if (task.status === 'blocked' && task.waitReason === 'send') return reach(task, undefined);
    if (task.role !== 'application' || (cause !== 'signalled' && cause !== 'resumed'))
      return reach(task, undefined);
    const inbox = task.status === 'blocked' ? task.waitObject : undefined;
    inboxes.set(task, inbox);
    // A locked queue leaves the waking to whoever unlocks it.
    const next = inbox && items.get(inbox.id)?.at(-1);
    reach(task, next ? next.trigger : triggerOfRunning());
  }

  function send({ object: id, position, level, at }: RtosEvent<'sent'>): void {
    const { isMutex, isTimerQueue } = state.object(id);
    if (isMutex || !(hasDeadlines || isTimerQueue)) return;
    const queued = items.get(id) ?? [];
    items.set(id, queued);
    // It may have been emptied or overwritten.
    queued.splice(0, queued.length - (level - 1));
    queued[position === 'front' ? 'unshift' : 'push']({ sentAt: at, trigger: triggerOfRunning() });
  }

  function receive({ object: id, level }: RtosEvent<'received'>): void {
    const queued = items.get(id);
    if (queued === undefined) return;
    const item = queued.length > level ? queued.shift() : undefined;
    const { current, handler } = state;
    const object = state.object(id);
    if (object.isTimerQueue) state.timerCommand = item;
    else if (current && !handler && inboxes.get(current) === object && item?.trigger !== current.trigger)
      reach(current, item?.trigger);
  }

  function startCallback({ object, dueTick, at }: RtosEvent<'callbackStarted'>): void {
    const timer = object === NO_ID ? undefined : state.object(object);
    const command = state.timerCommand;
    const expiredAt = dueTick === undefined ? NaN : state.ticks.timeOf(dueTick);
    const dueAt = timer ? (expiredAt <= at ? expiredAt : at) : (command?.sentAt ?? at);
    const trigger = timer ? { at: dueAt, by: timer, through: [] } : command?.trigger;
    state.callback = { timer, dueAt, trigger };
    if (state.current) state.current.trigger = trigger;
  }

  return {
    on: {
      taskCreated: ({ deadline }) => (hasDeadlines ||= deadline !== undefined),
      objectCreated: ({ role }) => (hasTimers ||= role === 'timer-commands'),
      objectDeleted: ({ object }) => items.delete(object),
      taskReady: (event) => hasDeadlines && wake(event),
      taskWakePending: (event) => hasDeadlines && wake(event),
      periodEnded: ({ task }) => (state.task(task).trigger = undefined),
      sent: send,
      received: receive,
      callbackStarted: startCallback,
      callbackEnded: () => (state.callback = undefined),
    },
    isNeeded: () => hasDeadlines || hasTimers,
  };
}
