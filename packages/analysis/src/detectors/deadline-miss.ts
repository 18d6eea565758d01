import type { Cycles, Id } from '@rtos/core';
import type { Job } from '../scene/job';
import type { Task } from '../scene/waiting';
import type { Detector, FindingLog, Scene } from './detect';
import { explainLateJob, type Limit } from './late-job';

export function detectDeadlineMiss(scene: Scene, log: FindingLog): Detector {
  function check(task: Task, job: Job, to: FindingLog): void {
    const endsAt = Number.isNaN(job.finishedAt) ? scene.now : job.finishedAt;
    const limit = missedDeadline(task, job, endsAt) ?? missedPeriod(scene, task, job, endsAt);
    if (limit !== undefined) report(task, job, limit, endsAt, to);
  }

  function report(task: Task, job: Job, limit: Limit, endsAt: Cycles, to: FindingLog): void {
    to.warn('deadline-miss', task.name, () => ({
      at: Math.max(limit.dueAt, job.releasedAt),
      who: task.actor,
      source: task.source,
      ...explainLateJob(scene, task, job, limit, endsAt),
    }));
  }

  function checkUnfinished(task: Task, to: FindingLog): void {
    if (task.job !== undefined) check(task, task.job, to);
  }

  /** A job that another task cuts short never ends. */
  function checkStopped({ task }: { task: Id }): void {
    if (task !== scene.running.id) checkUnfinished(scene.task(task), log);
  }

  return {
    on: { taskSuspended: checkStopped, taskDeleted: checkStopped },
    jobEnded: (task, job) => check(task, job, log),
    conclude: (to) => scene.tasks.forEach((task) => checkUnfinished(task, to)),
  };
}

function missedDeadline({ deadline }: Task, { releasedAt }: Job, endsAt: Cycles): Limit | undefined {
  if (deadline === undefined || endsAt <= releasedAt + deadline) return undefined;
  return { kind: 'deadline', cycles: deadline, dueAt: releasedAt + deadline };
}

function missedPeriod({ ticks }: Scene, task: Task, job: Job, endsAt: Cycles): Limit | undefined {
  const { overrun, cadence, releasedAt } = job;
  if (overrun !== undefined) {
    return endsAt > overrun.dueAt
      ? { kind: 'period', cycles: ticks.cyclesIn(overrun.period), dueAt: overrun.dueAt }
      : undefined;
  }
  if (cadence === undefined || !Number.isNaN(job.finishedAt) || job.firstWait !== undefined) return undefined;
  // Until the next delay-until, the period is a guess: the task may have left its loop, or may ask for a longer one.
  const cycles = ticks.cyclesIn(cadence.period);
  const isHeldUp = task.cycles - job.cyclesBefore < cycles;
  const isOver = ticks.between(cadence.releaseTick, ticks.count) + ticks.pended >= cadence.period;
  const dueAt = releasedAt + cycles;
  return isOver && endsAt > dueAt && (cadence.steady || isHeldUp)
    ? { kind: 'period', cycles, dueAt }
    : undefined;
}
