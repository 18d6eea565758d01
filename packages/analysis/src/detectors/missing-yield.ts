import type { Cycles } from '@rtos/core';
import { capitalised, ranked } from '../findings/words';
import type { CallRecord } from '../state/actors';
import type { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

interface Wake {
  readonly record: CallRecord;
  readonly woken: Task;
  readonly interrupted: Task;
  /** The interrupted task's processor time at the wake. */
  readonly cyclesBefore: Cycles;
}

/** Goes by the outcome: it is silent when something else brings the switch about before the interrupted task goes on. */
export function detectMissingYield(state: RunState, log: FindingLog): Detector {
  let owed: Wake | undefined;

  function report({ record, woken, interrupted, cyclesBefore }: Wake, to: FindingLog, ending: string): void {
    const delayCycles = interrupted.cycles - cyclesBefore;
    if (delayCycles === 0) return;
    to.warn('missing-yield', `${record.by.name}\n${woken.name}`, () => ({
      ...record.place,
      message:
        `${record.call || 'The handler'} woke ${ranked(woken)}, but the handler returned without asking for a switch. ` +
        `${capitalised(ranked(interrupted))} ran on for ${state.time(delayCycles)}, ${ending}.`,
      fix: "Pass the call's woken flag to portYIELD_FROM_ISR at the end of the handler.",
      objects: [record.by.name, woken.name, interrupted.name],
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
        const { handler, current } = state;
        if (handler?.role !== 'device' || current === undefined || owed !== undefined) return;
        const woken = state.task(task);
        // A cooperative design leaves the switch to the running task.
        if (woken.priority > current.priority && state.setup?.settings.usePreemption !== false)
          owed = { record: state.recordCall(), woken, interrupted: current, cyclesBefore: current.cycles };
      },
      switchRequested: () => settle('until a later interrupt asked for one'),
      taskSwitched: () =>
        settle(
          state.now === state.ticks.dueAt ? 'until the next tick' : 'until something else caused a switch',
        ),
    },
    conclude: (to) => owed && report(owed, to, 'to the end of the run'),
  };
}
