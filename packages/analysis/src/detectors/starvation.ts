import type { Cycles, Id } from '@rtos/core';
import { capitalised, ranked } from '../findings/words';
import type { ActorState } from '../state/actors';
import { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';
import { reportStarvedIdleHook } from './idle-starved';
import { describeShares, hogSince } from './time-spent';

/** A task is looked at when its wait for the processor ends, and at the end of the run. */
export function detectStarvation(state: RunState, log: FindingLog): Detector {
  function check(task: Task, to: FindingLog): void {
    const since = Math.max(task.offeredAt, task.ranUntil);
    if (state.now - since >= state.starvationLimit) report(task, since, to);
  }

  function report(task: Task, since: Cycles, to: FindingLog): void {
    if (task.status !== 'ready' || state.phase !== 'tasks') return;
    if (task.role === 'idle') return reportStarvedIdleHook(state, task, since, to);
    if (task.role === 'timers' && hasNoTimerWork(state)) return;
    const readyCycles = state.now - since;
    to.warn('starvation', task.name, () => {
      const shares = state.history.shares(since, state.now);
      const hog = hogSince(state, since);
      const held = [...state.objects.values()].find(({ isMutex, holder }) => isMutex && holder === task);
      const holding = held
        ? ` All that time it held ${held.label}, so a task that polls for that never gets it.`
        : '';
      return {
        at: since + state.starvationLimit,
        who: hog.actor,
        about: [task.name],
        source: hog.source,
        message:
          `${capitalised(ranked(task))} was ready for ${state.time(readyCycles)} without running, ` +
          `while ${describeShares(shares, shares)} of the processor.${holding}`,
        fix: fixFor(state, task, hog),
        objects: [task.name, hog.name],
        numbers: { readyCycles },
        cause: {
          at: since,
          who: task.actor,
          action: task.ranUntil >= task.offeredAt && task.cycles > 0 ? 'last ran' : 'became ready',
          source: task.source,
        },
      };
    });
  }

  const checkNow = ({ task }: { task: Id }): void => check(state.task(task), log);

  return {
    on: {
      taskSwitched: checkNow,
      taskSuspended: checkNow,
      taskDeleted: checkNow,
      schedulerEnded: () => state.tasks.forEach((task) => check(task, log)),
    },
    // The current task can starve too, under handlers.
    timePasses: () => {
      if (state.current === state.running) check(state.current, log);
    },
    conclude: (to) => state.tasks.forEach((task) => check(task, to)),
  };
}

/** The timer task is ready from the start, even where nothing ever sends it a command. */
function hasNoTimerWork({ objects }: RunState): boolean {
  return [...objects.values()].some(({ isTimerQueue, lastGiver }) => isTimerQueue && lastGiver === undefined);
}

function fixFor(state: RunState, task: Task, hog: ActorState): string {
  if (!(hog instanceof Task)) return `Shorten ${hog.label}, or make it come less often.`;
  if (state.masked?.by === hog && state.masked.at <= task.offeredAt)
    return `Make ${hog.label} unmask interrupts sooner.`;
  if (state.suspended?.by === hog) return `Make ${hog.label} call xTaskResumeAll sooner.`;
  if (hog.priority > task.priority)
    return `Make ${hog.label} wait, with a delay or a blocking call, or give "${task.name}" the same priority.`;
  const setting = state.setup?.settings.usePreemption ? 'configUSE_TIME_SLICING' : 'configUSE_PREEMPTION';
  const isOff = state.setup && !(state.setup.settings.usePreemption && state.setup.settings.useTimeSlicing);
  return `Make ${hog.label} wait or yield${isOff ? `, or turn on ${setting}` : ''}.`;
}
