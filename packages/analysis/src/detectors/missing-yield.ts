import type { Cycles } from '@rtos/core';
import { capitalised, ranked } from '../findings/words';
import type { Deed } from '../scene/runners';
import type { Task } from '../scene/waiting';
import type { Detector, FindingLog, Scene } from './detect';

interface Wake {
  readonly deed: Deed;
  readonly woken: Task;
  readonly interrupted: Task;
  /** The interrupted task's processor time at the wake. */
  readonly cyclesBefore: Cycles;
}

/** Goes by the outcome: it is silent when something else brings the switch about before the interrupted task goes on. */
export function detectMissingYield(scene: Scene, log: FindingLog): Detector {
  let owed: Wake | undefined;

  function report({ deed, woken, interrupted, cyclesBefore }: Wake, to: FindingLog, ending: string): void {
    const delayCycles = interrupted.cycles - cyclesBefore;
    if (delayCycles === 0) return;
    to.warn('missing-yield', `${deed.by.name}\n${woken.name}`, () => ({
      ...deed.place,
      message:
        `${deed.call || 'The handler'} woke ${ranked(woken)}, but the handler returned without asking for a switch. ` +
        `${capitalised(ranked(interrupted))} ran on for ${scene.time(delayCycles)}, ${ending}.`,
      fix: "Pass the call's woken flag to portYIELD_FROM_ISR at the end of the handler.",
      objects: [deed.by.name, woken.name, interrupted.name],
      numbers: { delayCycles },
    }));
  }

  function settle(ending: string): void {
    if (owed !== undefined) report(owed, log, ending);
    owed = undefined;
  }

  return {
    on: {
      taskReady: ({ task }) => {
        const { handler, current } = scene;
        if (handler?.role !== 'device' || current === undefined || owed !== undefined) return;
        const woken = scene.task(task);
        // A cooperative design leaves the switch to the running task.
        if (woken.priority > current.priority && scene.setup?.settings.usePreemption !== false)
          owed = { deed: scene.deed(), woken, interrupted: current, cyclesBefore: current.cycles };
      },
      switchRequested: () => settle('until a later interrupt asked for one'),
      taskSwitched: () =>
        settle(
          scene.now === scene.ticks.dueAt ? 'until the next tick' : 'until something else caused a switch',
        ),
    },
    conclude: (to) => owed && report(owed, to, 'to the end of the run'),
  };
}
