import type { Cycles, Id } from '@rtos/core';
import type { Job } from '../state/job';
import type { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';
import { explainLateJob, type Limit } from './late-job';

export function detectDeadlineMiss(state: RunState, log: FindingLog): Detector {
  function check(task: Task, job: Job, to: FindingLog): void {
    const endsAt = Number.isNaN(job.finishedAt) ? state.now : job.finishedAt;
    const limit = missedDeadline(task, job, endsAt) ?? missedPeriod(state, task, job, endsAt);
    if (limit !== undefined) report(task, job, limit, endsAt, to);
  }

  function report(task: Task, job: Job, limit: Limit, endsAt: Cycles, to: FindingLog): void {
    to.warn('deadline-miss', task.name, () => ({
      at: Math.max(limit.dueAt, job.releasedAt),
      who: task.actor,
      about: [task.name],
      source: task.source,
      ...explainLateJob(state, task, job, limit, endsAt),
    }));
  }

  function checkUnfinished(task: Task, to: FindingLog): void {
    if (task.job !== undefined) check(task, task.job, to);
  }

  /** A job that another task cuts short never ends. */
  function checkStopped({ task }: { task: Id }): void {
    if (task !== state.running.id) checkUnfinished(state.task(task), log);
  }

  return {
    on: { taskSuspended: checkStopped, taskDeleted: checkStopped },
    jobEnded: (task, job) => check(task, job, log),
    conclude: (to) => state.tasks.forEach((task) => checkUnfinished(task, to)),
  };
}

function missedDeadline({ deadline }: Task, { triggeredAt }: Job, endsAt: Cycles): Limit | undefined {
  if (deadline === undefined || endsAt <= triggeredAt + deadline) return undefined;
  return { kind: 'deadline', cycles: deadline, dueAt: triggeredAt + deadline };
}

function missedPeriod({ ticks }: RunState, task: Task, job: Job, endsAt: Cycles): Limit | undefined {
  const { overrun, periodic, releasedAt } = job;
  if (overrun !== undefined) {
    return endsAt > overrun.dueAt
      ? { kind: 'period', cycles: ticks.cyclesIn(overrun.period), dueAt: overrun.dueAt }
      : undefined;
  }
  if (periodic === undefined || !Number.isNaN(job.finishedAt) || job.firstWait !== undefined)
    return undefined;
  // Until the next delay-until, the period is a guess: the task may have left its loop, or may ask for a longer one.
  const cycles = ticks.cyclesIn(periodic.period);
  const isHeldUp = task.cycles - job.cyclesBefore < cycles;
  const isOver = ticks.between(periodic.releaseTick, ticks.count) + ticks.pended >= periodic.period;
  const dueAt = releasedAt + cycles;
  return isOver && endsAt > dueAt && (periodic.steady || isHeldUp)
    ? { kind: 'period', cycles, dueAt }
    : undefined;
}
