import type { Id, RtosEvent } from '@rtos/core';
import { capitalised } from '../findings/words';
import { CallRecord } from '../state/actors';
import type { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

interface Miss {
  readonly resume: CallRecord;
  /** There once the task has suspended itself. */
  suspend?: CallRecord;
}

export function detectLostResume(state: RunState, log: FindingLog): Detector {
  const misses = new Map<Task, Miss>();

  function noteResume({ name, object, source, at }: RtosEvent<'callStarted'>): void {
    const task = state.tasks.get(object);
    if (task && task.status !== 'suspended' && task !== state.running)
      misses.set(task, { resume: new CallRecord(state.running, at, name, source) });
  }

  function check(task: Task, { resume, suspend }: Miss, to: FindingLog): void {
    if (suspend === undefined || state.now - suspend.at < state.starvationLimit) return;
    to.warn('lost-resume', task.name, () => ({
      ...suspend.place,
      message:
        `${capitalised(task.label)} suspended itself only after ${resume.by.label} ` +
        `had tried to resume it, and stayed suspended for ${state.time(state.now - suspend.at)}. A resume that comes first is not remembered.`,
      fix: 'Wait with ulTaskNotifyTake and wake with a notification, which is remembered.',
      objects: [task.name, resume.by.name],
      numbers: { suspendedCycles: state.now - suspend.at },
      cause: resume.asCauseWithCall('resumed it too early'),
    }));
  }

  function end({ task: id }: { task: Id }): void {
    const task = state.task(id);
    const miss = misses.get(task);
    if (miss) check(task, miss, log);
    misses.delete(task);
  }

  return {
    on: {
      callStarted: (call) => {
        if (call.name === 'vTaskResume' || call.name === 'xTaskResumeFromISR') noteResume(call);
      },
      taskSuspended: ({ task: id, at }) => {
        const task = state.task(id);
        const miss = misses.get(task);
        if (miss === undefined || miss.suspend) return;
        if (task === state.running && at - miss.resume.at < state.starvationLimit)
          miss.suspend = state.recordCall();
        else misses.delete(task);
      },
      taskReady: (event) => event.cause === 'resumed' && end(event),
      taskDeleted: end,
    },
    conclude: (to) => misses.forEach((miss, task) => check(task, miss, to)),
  };
}
