import type { RtosEvent } from '@rtos/core';
import { ranked } from '../findings/words';
import { totalOf } from '../state/history';
import { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

/** A wake-up that goes through the timer task is only as urgent as that task. */
export function detectTimerLate(state: RunState, log: FindingLog): Detector {
  let hasCalledBack = false;

  function check({ task: id, cause }: RtosEvent<'taskReady' | 'taskWakePending'>): void {
    const { callback, current: timerTask, now, ticks } = state;
    if (callback === undefined || timerTask !== state.running || timerTask.role !== 'timers') return;
    const since = Math.max(callback.dueAt, timerTask.job?.releasedAt ?? 0);
    const woken = state.task(id);
    const isWake = woken.status !== 'ready' && (cause === 'signalled' || cause === 'resumed');
    if (!isWake || !(now - since > ticks.period) || !state.setup?.settings.usePreemption) return;
    const isInTheWay = (task: Task): boolean =>
      task !== timerTask &&
      task.basePriority >= timerTask.basePriority &&
      task.basePriority < woken.basePriority;
    const shares = state.history
      .shares(since, now)
      .filter(({ runner }) => runner instanceof Task && isInTheWay(runner));
    const heldUpCycles = totalOf(shares);
    const hog = shares[0]?.runner;
    if (hog === undefined || heldUpCycles <= ticks.period) return;
    const { timer, trigger } = callback;
    const origin = timer ?? trigger?.by;
    const what = timer
      ? `The callback of ${timer.label}`
      : `A call that ${origin?.label ?? 'a task'} left to the timer task`;
    const names = [woken.name, ...(origin ? [origin.name] : [])];
    log.warn('timer-late', names.join('\n'), () => ({
      ...state.here(),
      about: names,
      message:
        `${what} woke ${ranked(woken)} ${state.time(now - callback.dueAt)} late. It runs at the timer task's ` +
        `priority of ${timerTask.basePriority}, so ${ranked(hog)}, which is less urgent than "${woken.name}", ` +
        `held it up for ${state.time(shares[0]?.cycles ?? 0)}.`,
      fix: `Raise configTIMER_TASK_PRIORITY to ${woken.basePriority} or above, or ${
        timer ? 'pace the task with xTaskDelayUntil' : 'wake the task directly, with a notification'
      }.`,
      objects: [...names, hog.name],
      numbers: { lateCycles: now - callback.dueAt, heldUpCycles },
    }));
  }

  return {
    on: { callbackStarted: () => (hasCalledBack = true), taskReady: check, taskWakePending: check },
    isNeeded: () => hasCalledBack,
  };
}
