import { counted } from '@rtos/text';
import { ranked, callerKey } from '../findings/words';
import type { Detector, FindingLog, RunState } from './detect';

export function detectTimerQueueFull(state: RunState, log: FindingLog): Detector {
  return {
    on: {
      sendFailed: ({ object }) => {
        const { isTimerQueue, capacity, name } = state.object(object);
        if (!isTimerQueue) return;
        const { running } = state;
        log.warn('timer-queue-full', callerKey(running), () => {
          const { reason, fix } = diagnose(state);
          return {
            ...state.here(),
            message:
              `${running.callName} failed and its command was dropped, because the timer task's queue was full ` +
              `with ${counted(capacity, 'command')}. ${reason}`,
            fix,
            objects: [name],
            numbers: { queueLength: capacity },
          };
        });
      },
    },
  };
}

/** Why the timer task had not emptied its queue. */
function diagnose(state: RunState): { reason: string; fix: string } {
  const { current, handler } = state;
  const timerTask = [...state.tasks.values()].find(({ role }) => role === 'timers');
  const lengthen = 'Raise configTIMER_QUEUE_LENGTH';
  if (timerTask === undefined || current === undefined) {
    return {
      reason: 'Nothing empties it until the scheduler starts.',
      fix: `${lengthen}, or send the commands from a task.`,
    };
  }
  if (timerTask === current || timerTask.status !== 'ready') {
    return {
      reason: 'The timer task was held up, in a callback or under an interrupt.',
      fix: `${lengthen}, and keep callbacks short.`,
    };
  }
  if (current.priority < timerTask.priority) {
    return {
      reason: 'The timer task was ready, but no switch to it had been made yet.',
      fix: `${lengthen} to hold the longest burst of commands.`,
    };
  }
  return {
    reason: `The timer task (priority ${timerTask.priority}) could not empty it while ${ranked(current)} was running.`,
    fix: `Raise configTIMER_TASK_PRIORITY above ${current.priority}${handler ? '' : ', give the call a wait'}, or raise configTIMER_QUEUE_LENGTH.`,
  };
}
