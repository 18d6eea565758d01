import type { Cycles, Explanation, Id } from '@rtos/core';
import { capitalised, ranked } from '../findings/words';
import type { Job } from '../scene/job';
import { Task } from '../scene/runners';
import type { Detector, FindingLog, Scene } from './detect';
import { describeShares } from './time-spent';

interface Limit {
  readonly kind: 'deadline' | 'period';
  readonly cycles: Cycles;
  readonly dueAt: Cycles;
}

export function detectDeadlineMiss(scene: Scene, log: FindingLog): Detector {
  function check(task: Task, job: Job, to: FindingLog): void {
    const endsAt = Number.isNaN(job.finishedAt) ? scene.now : job.finishedAt;
    const limit = missedDeadline(task, job, endsAt) ?? missedPeriod(scene, task, job, endsAt);
    if (limit === undefined) return;
    to.warn('deadline-miss', task.name, () => ({
      at: Math.max(limit.dueAt, job.releasedAt),
      who: task.actor,
      source: task.source,
      ...(limit.dueAt < job.releasedAt
        ? explainStaleWakeTime(scene, task, job, limit)
        : explain(scene, task, job, limit, endsAt)),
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

function explain(scene: Scene, task: Task, job: Job, limit: Limit, endsAt: Cycles): Explanation {
  const responseCycles = endsAt - job.releasedAt;
  const executionCycles = task.cycles - job.cyclesBefore;
  const shares = scene.history.shares(job.releasedAt, endsAt);
  const rivals = shares.filter(
    ({ runner }) => runner !== task && !(runner instanceof Task && runner.role === 'idle'),
  );
  const rival = rivals[0]?.runner;
  const took = Number.isNaN(job.finishedAt) ? 'had still not finished' : 'finished';
  const others = rival ? `, and ${describeShares(rivals, shares)} of the time` : '';
  const lock = job.lock ? ` It had to wait for ${job.lock.label}.` : '';
  const waited = job.firstWait ? ' It also waited in the middle of the job.' : '';

  let fix = `Shorten its waits, or lengthen the ${limit.kind}.`;
  if (executionCycles > limit.cycles)
    fix = `Its own work does not fit: shorten that, or lengthen the ${limit.kind}.`;
  else if (job.lock) fix = `Have other tasks hold ${job.lock.label} for less time.`;
  else if (rival instanceof Task && rival.basePriority >= task.basePriority && !job.firstWait)
    fix = `Give "${task.name}" a priority above that of "${rival.name}", or shorten the work of either.`;
  else if (rival && !job.firstWait) fix = `Shorten the time for which ${rival.label} keeps it from running.`;

  return {
    message:
      `${capitalised(ranked(task))} has a ${limit.kind} of ${scene.time(limit.cycles)}, but ${took} ` +
      `${scene.time(responseCycles)} after its release at ${scene.time(job.releasedAt)}. ` +
      `It ran for ${scene.time(executionCycles)} of that${others}.${lock}${waited}`,
    fix,
    objects: [task, rival, job.lock].flatMap((each) => each?.name ?? []),
    numbers: { limitCycles: limit.cycles, responseCycles, executionCycles, releasedAt: job.releasedAt },
  };
}

function explainStaleWakeTime(scene: Scene, task: Task, job: Job, limit: Limit): Explanation {
  const staleCycles = job.releasedAt - limit.dueAt;
  return {
    message:
      `xTaskDelayUntil did not wait, because the end of its period of ${scene.time(limit.cycles)} had passed ` +
      `${scene.time(staleCycles)} before ${task.label} even became ready. The task runs without a pause until it has caught up.`,
    fix: 'Set the wake time from xTaskGetTickCount before the loop, and again after a suspension or a long wait.',
    objects: [task.name],
    numbers: { limitCycles: limit.cycles, staleCycles },
  };
}
