import { type Id, NO_ID } from '@rtos/core';
import type { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

export function detectTimerCallbackBlocks(state: RunState, log: FindingLog): Detector {
  /** These two are there while a callback runs. */
  let timerTask: Task | undefined;
  let timerId: Id = NO_ID;

  function check(id: Id, object: Id): void {
    const task = timerTask;
    if (task?.id !== id || state.running !== task) return;
    const timer = timerId === NO_ID ? undefined : state.object(timerId);
    log.warn('timer-callback-blocks', `${timer?.name}\n${task.call}`, () => {
      const awaited = object === NO_ID ? undefined : state.object(object);
      const callback = timer ? `The callback of ${timer.label}` : 'A pended function or the start-up hook';
      const ownQueue = awaited?.isTimerQueue
        ? ' Only the timer task itself can make room in that queue.'
        : '';
      return {
        ...state.here(),
        message:
          `${callback} made the timer task wait, in ${task.call || 'a call'}${awaited ? ` on ${awaited.label}` : ''}. ` +
          `All callbacks share that one task, so no other timer fires and no command is obeyed meanwhile.${ownQueue}`,
        fix: 'Give calls in a callback a wait of 0, and hand anything that must wait to a task.',
        objects: [timer, awaited].flatMap((each) => each?.name ?? []),
      };
    });
  }

  return {
    on: {
      callbackStarted: ({ object }) => {
        timerTask = state.current;
        timerId = object;
      },
      callbackEnded: () => (timerTask = undefined),
      taskBlocked: ({ task, object }) => check(task, object),
      taskSuspended: ({ task }) => check(task, NO_ID),
    },
    isNeeded: () => timerTask !== undefined,
  };
}
