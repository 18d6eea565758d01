import type { Explanation } from '@rtos/core';
import { counted } from '@rtos/text';
import type { Interrupt } from '../state/actors';
import type { KernelObject } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

/** What a handler could not pass on. */
export function detectLostEvent(state: RunState, log: FindingLog): Detector {
  return {
    on: {
      sendFailed: ({ object: id }) => {
        const { handler } = state;
        const object = state.object(id);
        if (handler === undefined || object.isTimerQueue) return;
        log.warn('lost-event', `${handler.name}\n${object.label}`, () => ({
          ...state.here(),
          ...explainFull(handler, object),
          objects: [handler.name, object.name],
          numbers: { capacity: object.capacity },
        }));
      },
      taskNotified: ({ task: id, accepted, index }) => {
        const { handler } = state;
        if (accepted || handler === undefined) return;
        const task = state.task(id);
        log.warn('lost-event', `${handler.name}\n${task.label}`, () => ({
          ...state.here(),
          message:
            `${handler.callName} failed, because ${task.label} had not yet taken the notification before it, ` +
            'and eSetValueWithoutOverwrite keeps the old value. The new one is lost.',
          fix: 'Send the values through a queue, which can hold a burst of them.',
          objects: [handler.name, task.name],
          numbers: { index },
        }));
      },
    },
  };
}

function explainFull(
  { callName }: Interrupt,
  object: KernelObject,
): Pick<Explanation, 'message' | 'fix' | 'cause'> {
  const { kind, label, capacity, lastReceipt } = object;
  const cause = lastReceipt?.asCause(`last took from ${label}`);
  const hurry =
    lastReceipt?.by.kind === 'task'
      ? `have ${lastReceipt.by.label} come back to it sooner`
      : 'have a task empty it sooner';
  if (kind.endsWith('buffer')) {
    return {
      message: `${callName} found too little room in ${label}, which holds ${counted(capacity, 'byte')}. What did not fit is lost.`,
      fix: `Make the buffer large enough for the longest burst, or ${hurry}.`,
    };
  }
  if (kind === 'queue') {
    return {
      message: `${callName} failed, because ${label} was full${capacity > 0 ? ` with ${counted(capacity, 'item')}` : ''}. An interrupt cannot wait for room, so the item is lost.`,
      fix: `Make the queue long enough for the longest burst, or ${hurry}.`,
      cause,
    };
  }
  if (kind === 'counting-semaphore') {
    return {
      message: `${callName} failed, because ${label} was at its maximum count of ${capacity}. The event is lost.`,
      fix: `Raise the maximum to cover the longest burst, or ${hurry}.`,
      cause,
    };
  }
  return {
    message: `${callName} failed, because ${label} had not been taken since the last give. It cannot count, so two events look like one.`,
    fix: 'Use a counting semaphore or vTaskNotifyGiveFromISR, which count the events.',
    cause,
  };
}
