import type { RtosEvent } from '@rtos/core';
import { capitalised } from '../findings/words';
import type { CallRecord } from '../state/actors';
import type { KernelObject, Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

/** A stream or message buffer wakes its task with a notification, at index 0 unless it is told another. */
export function detectNotificationClash(state: RunState, log: FindingLog): Detector {
  /** By task and index: the last notification, if it came from the application and not from a buffer. */
  const notifications = new WeakMap<Task, (CallRecord | undefined)[]>();
  let latest: { task: Task; index: number; record: CallRecord } | undefined;
  let hasBuffer = false;

  function report(task: Task, buffer: KernelObject, index: number, message: string, sent?: CallRecord): void {
    log.warn('notification-clash', `${task.name}\n${buffer.name}`, () => ({
      ...state.here(),
      message: `${message} The buffer uses notification index ${index} of the task for itself.`,
      fix: 'Raise configTASK_NOTIFICATION_ARRAY_ENTRIES, and notify the task at another index.',
      objects: [task.name, buffer.name],
      numbers: { index },
      cause: sent?.asCauseWithCall(`notified "${task.name}"`),
    }));
  }

  function checkWake({ task: id, cause }: RtosEvent<'taskReady' | 'taskWakePending'>): void {
    if (latest === undefined) return;
    const { task, index, record } = latest;
    latest = undefined;
    const isByIt =
      task.id === id &&
      cause === 'signalled' &&
      state.running === record.by &&
      state.running.call === record.call;
    const buffer = isByIt && task.status === 'blocked' ? task.waitObject : undefined;
    if (!buffer?.isBuffer) return;
    const outcome =
      task.waitReason === 'send' ? 'The send takes it' : 'The receive takes it and returns early';
    const message = `${record.call} ended the wait of ${task.label} on ${buffer.label}. ${outcome}, so the task never sees it as pending.`;
    report(task, buffer, index, message);
  }

  return {
    on: {
      objectCreated: ({ kind }) => (hasBuffer ||= kind.endsWith('buffer')),
      taskNotified: ({ task: id, index }) => {
        if (!hasBuffer) return;
        const task = state.task(id);
        const record = /Notify|FlagsSet|SignalSet/.test(state.running.call) ? state.recordCall() : undefined;
        const byIndex = notifications.get(task) ?? [];
        byIndex[index] = record;
        notifications.set(task, byIndex);
        latest = record && { task, index, record };
      },
      notificationDropped: ({ task: id, index, object }) => {
        const [task, buffer] = [state.task(id), state.object(object)];
        const sent = notifications.get(task)?.[index];
        const message = `${capitalised(task.label)} began to wait on ${buffer.label}, which cleared a notification that was pending for it.`;
        if (sent) report(task, buffer, index, message, sent);
      },
      taskReady: checkWake,
      taskWakePending: checkWake,
    },
    isNeeded: () => hasBuffer,
  };
}
