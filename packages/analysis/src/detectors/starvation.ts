import type { Cycles, Id } from '@rtos/core';
import { capitalised, ranked } from '../findings/words';
import { type AnalysisOptions, starvationCycles } from '../options';
import type { Runner } from '../scene/runners';
import { Task } from '../scene/waiting';
import type { Detector, FindingLog, Scene } from './detect';
import { describeShares, hogSince } from './time-spent';

/** A task is looked at when its wait for the processor ends, and at the end of the run. */
export function detectStarvation(scene: Scene, log: FindingLog, options: AnalysisOptions): Detector {
  let limit = starvationCycles(options, undefined);

  function check(task: Task, to: FindingLog): void {
    const since = Math.max(task.offeredAt, task.ranUntil);
    if (scene.now - since >= limit) report(task, since, to);
  }

  function report(task: Task, since: Cycles, to: FindingLog): void {
    if (task.status !== 'ready' || task.role === 'idle' || scene.phase !== 'tasks') return;
    const readyCycles = scene.now - since;
    to.warn('starvation', task.name, () => {
      const shares = scene.history.shares(since, scene.now);
      const hog = hogSince(scene, since);
      const held = [...scene.objects.values()].find(({ isMutex, holder }) => isMutex && holder === task);
      const holding = held
        ? ` All that time it held ${held.label}, so a task that polls for that never gets it.`
        : '';
      return {
        at: since + limit,
        who: hog.actor,
        source: hog.source,
        message:
          `${capitalised(ranked(task))} was ready for ${scene.time(readyCycles)} without running, ` +
          `while ${describeShares(shares, shares)} of the processor.${holding}`,
        fix: fixFor(scene, task, hog),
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

  const checkNow = ({ task }: { task: Id }): void => check(scene.task(task), log);

  return {
    on: {
      reset: ({ settings }) => (limit = starvationCycles(options, settings)),
      taskSwitched: checkNow,
      taskSuspended: checkNow,
      taskDeleted: checkNow,
      schedulerEnded: () => scene.tasks.forEach((task) => check(task, log)),
    },
    // The current task can starve too, under handlers.
    timePasses: () => {
      if (scene.current === scene.running) check(scene.current, log);
    },
    conclude: (to) => scene.tasks.forEach((task) => check(task, to)),
  };
}

function fixFor(scene: Scene, task: Task, hog: Runner): string {
  if (!(hog instanceof Task)) return `Shorten ${hog.label}, or make it come less often.`;
  if (scene.masked?.by === hog && scene.masked.at <= task.offeredAt)
    return `Make ${hog.label} unmask interrupts sooner.`;
  if (scene.suspended?.by === hog) return `Make ${hog.label} call xTaskResumeAll sooner.`;
  if (hog.priority > task.priority)
    return `Make ${hog.label} wait, with a delay or a blocking call, or give "${task.name}" the same priority.`;
  const setting = scene.setup?.settings.usePreemption ? 'configUSE_TIME_SLICING' : 'configUSE_PREEMPTION';
  const isOff = scene.setup && !(scene.setup.settings.usePreemption && scene.setup.settings.useTimeSlicing);
  return `Make ${hog.label} wait or yield${isOff ? `, or turn on ${setting}` : ''}.`;
}
