import type { Cycles } from '@rtos/core';
import type { WarningDetails } from '../findings/log';
import type { Job } from '../state/job';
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

  /** By the woken task, if it has a deadline: that says whether the delay mattered. */
  const excused = new Map<Task, { subject: string; describe: () => WarningDetails }>();

  function describe(
    { record, woken, interrupted, cyclesBefore }: Wake,
    ending: string,
  ): () => WarningDetails {
    const delayCycles = interrupted.cycles - cyclesBefore;
    return () => ({
      ...record.place,
      about: [record.by.name, woken.name],
      message:
        `${record.call || 'The handler'} woke ${ranked(woken)}, but the handler returned without asking for a switch. ` +
        `${capitalised(ranked(interrupted))} ran on for ${state.time(delayCycles)}, ${ending}.`,
      fix: "Pass the call's woken flag to portYIELD_FROM_ISR at the end of the handler.",
      objects: [record.by.name, woken.name, interrupted.name],
      numbers: { delayCycles },
    });
  }

  function settle(ending: string): void {
    if (owed === undefined) return;
    if (hasCostTime(owed)) {
      if (owed.woken.deadline === undefined)
        log.warn('missing-yield', subjectOf(owed), describe(owed, ending));
      else excused.set(owed.woken, { subject: subjectOf(owed), describe: describe(owed, ending) });
    }
    owed = undefined;
  }

  function judge(task: Task, job: Job): void {
    const warning = excused.size > 0 ? excused.get(task) : undefined;
    if (warning === undefined) return;
    excused.delete(task);
    if (isLate(task, job, job.finishedAt)) log.warn('missing-yield', warning.subject, warning.describe);
  }

  function conclude(to: FindingLog): void {
    for (const [task, warning] of excused)
      if (task.job && isLate(task, task.job, state.now))
        to.warn('missing-yield', warning.subject, warning.describe);
    if (owed && hasCostTime(owed) && (!owed.woken.job || isLate(owed.woken, owed.woken.job, state.now)))
      to.warn('missing-yield', subjectOf(owed), describe(owed, 'to the end of the run'));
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
      taskRemoved: ({ task }) => excused.delete(state.task(task)),
      switchRequested: () => settle('until a later interrupt asked for one'),
      taskSwitched: () =>
        owed &&
        settle(
          state.now === state.ticks.dueAt ? 'until the next tick' : 'until something else caused a switch',
        ),
    },
    jobEnded: judge,
    conclude,
  };
}

function hasCostTime({ interrupted, cyclesBefore }: Wake): boolean {
  return interrupted.cycles > cyclesBefore;
}

function subjectOf({ record, woken }: Wake): string {
  return `${record.by.name}\n${woken.name}`;
}

/** With no deadline, any delay is too much. */
function isLate({ deadline = -1 }: Task, job: Job, endsAt: Cycles): boolean {
  return endsAt > job.triggeredAt + deadline;
}
