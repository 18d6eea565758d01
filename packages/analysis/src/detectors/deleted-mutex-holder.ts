import { capitalised, listed } from '../findings/words';
import type { KernelObject, Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

export function detectDeletedMutexHolder(state: RunState, log: FindingLog): Detector {
  function report(task: Task, mutex: KernelObject): void {
    log.warn('deleted-mutex-holder', `${task.name}\n${mutex.name}`, () => {
      const waiters = [...state.tasks.values()].filter(
        (other) => other !== task && other.awaitedLock === mutex,
      );
      const waiting =
        waiters.length > 0 ? `, not even ${listed(waiters.map(({ label }) => label))}, already waiting` : '';
      return {
        ...state.here(),
        message:
          `${capitalised(task.label)} was deleted while it held ${mutex.label}. ` +
          `The kernel does not give a mutex back, so no task can ever take it again${waiting}.`,
        fix:
          task === state.running
            ? 'Give the mutex before vTaskDelete(NULL).'
            : 'Take the mutex before deleting the task, or ask the task to give it and delete itself.',
        objects: [task, mutex, ...waiters].map(({ name }) => name),
        cause: mutex.taken?.asCause(`took ${mutex.label}`),
      };
    });
  }

  return {
    on: {
      taskDeleted: ({ task: id }) => {
        const task = state.task(id);
        for (const object of state.objects.values())
          if (object.isMutex && object.holder === task) report(task, object);
      },
    },
  };
}
