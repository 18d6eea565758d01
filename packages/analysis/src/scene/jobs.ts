// Cuts each task's life into jobs, as response-time analysis does. A job begins when the task is released, and ends
// when it waits for more to do. Waiting for a lock is part of a job, and so is any wait between two delay-untils.
import type { Cycles, Id, RtosEvent } from '@rtos/core';
import type { Watcher } from '../watcher';
import { type Cadence, Job } from './job';
import type { Task } from './waiting';
import type { Scene } from './scene';

/** A task that goes on waiting for other things this many periods after a release has left its periodic loop. */
const PERIODS_OF_GRACE = 4;

export function followJobs(scene: Scene, watchers: readonly Watcher[]): Watcher {
  const { ticks } = scene;
  const listeners = watchers.flatMap(({ jobEnded }) => jobEnded ?? []);
  const cadences = new Map<Id, Cadence>();

  function finish(task: Task, job: Job, at: Cycles, cycles: Cycles = task.cycles): void {
    job.finishedAt = at;
    job.executionCycles = cycles - job.cyclesBefore;
    task.job = undefined;
    // A new task that goes straight to its first wait has had nothing to do yet.
    if (job.isFirst && job.executionCycles === 0 && job.overrun === undefined) return;
    for (const listener of listeners) listener(task, job);
  }

  /** The call that ends a job is no part of it, unless that call has taken time. */
  function completionOf(task: Task, job: Job): Cycles {
    const isFreshCall = task.calledAt === scene.now && task.doneAt >= job.releasedAt;
    return isFreshCall ? task.doneAt : scene.now;
  }

  function release({ task: id, cause, at }: RtosEvent<'taskReady' | 'taskWakePending'>): void {
    const task = scene.task(id);
    if (task.job !== undefined) return task.job.endWait(at);
    if (task.role === 'idle' || scene.phase !== 'tasks') return;
    const tickAt = cause === 'timeout' ? ticks.timeOf(ticks.count) : at;
    const cadence = cause === 'timeout' && task.waitReason === 'period' ? cadences.get(id) : undefined;
    // Ticks that `xTaskCatchUpTicks` made up never came due.
    task.job = new Job(tickAt >= task.calledAt ? tickAt : at, task.cycles, cadence);
    task.job.isFirst = cause === 'created';
    if (task === scene.current) task.job.startedAt = at;
  }

  function wait({ task: id, reason, object, at }: RtosEvent<'taskBlocked'>): void {
    const task = scene.task(id);
    const { job } = task;
    if (job === undefined) return;
    const awaited = reason === 'receive' ? scene.object(object) : undefined;
    if (awaited?.isLockTo(task)) return job.beginWait(awaited, at);
    const { cadence, firstWait } = job;
    if (cadence === undefined) return finish(task, job, completionOf(task, job));
    if (firstWait && at - job.releasedAt > PERIODS_OF_GRACE * ticks.cyclesIn(cadence.period))
      return finish(task, job, firstWait.at, firstWait.cycles);
    job.firstWait ??= { at, cycles: task.cycles };
    job.beginWait(undefined, at);
  }

  function endPeriod({ task: id, period, releaseTick, late, at }: RtosEvent<'periodEnded'>): void {
    const task = scene.task(id);
    const { job } = task;
    const follows =
      job?.cadence !== undefined && ticks.between(job.cadence.releaseTick, releaseTick) === period;
    const steady = follows && job.cadence?.period === period;
    const cadence = { period, releaseTick, steady, previousStart: follows ? job.startedAt : NaN };
    const dueAt = late ? ticks.timeOf(releaseTick) : NaN;
    if (job !== undefined) {
      if (late) job.overrun = { period, dueAt };
      finish(task, job, completionOf(task, job));
    }
    if (!late) return void cadences.set(id, cadence);
    // A wake time that was stale from the start says nothing of when the next job was wanted.
    task.job = new Job(dueAt >= (job?.releasedAt ?? Infinity) ? dueAt : at, task.cycles, cadence);
    task.job.startedAt = at;
  }

  /** A task that stops itself has done its job. One that another stops has not. */
  function stop({ task: id }: RtosEvent<'taskSuspended' | 'taskDeleted'>): void {
    const task = scene.task(id);
    const { job } = task;
    if (job !== undefined && task === scene.running) finish(task, job, completionOf(task, job));
    task.job = undefined;
    cadences.delete(id);
  }

  return {
    on: {
      schedulerStarted: ({ at }) => {
        for (const task of scene.tasks.values()) {
          if (task.status !== 'ready' || task.role === 'idle') continue;
          task.job = new Job(at, 0, undefined);
          task.job.isFirst = true;
        }
      },
      schedulerEnded: () => {
        for (const task of scene.tasks.values()) task.job = undefined;
      },
      taskSwitched: ({ task, at }) => {
        const { job } = scene.task(task);
        if (job !== undefined && Number.isNaN(job.startedAt)) job.startedAt = at;
      },
      taskReady: release,
      taskWakePending: release,
      taskBlocked: wait,
      periodEnded: endPeriod,
      taskSuspended: stop,
      taskDeleted: stop,
    },
  };
}
