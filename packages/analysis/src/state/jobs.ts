// Cuts each task's life into jobs, as response-time analysis does. A job begins when the task is released, and ends
// when it waits for more to do. Waiting for a lock is part of a job, and so is any wait between two delay-untils.
import { type Cycles, type Id, NO_ID, type RtosEvent } from '@rtos/core';
import type { Watcher } from '../watcher';
import { type PeriodicRelease, Job } from './job';
import type { Task } from './waiting';
import type { RunState } from './run-state';

/** A task that goes on waiting for other things this many periods after a release has left its periodic loop. */
const PERIODS_OF_GRACE = 4;
/** Compiled code does not declare its work, so it is told from a kernel call by its length. */
const MOST_CYCLES_OF_A_CALL = 1000;

export function followJobs(state: RunState, watchers: readonly Watcher[]): Watcher {
  const { ticks } = state;
  const listeners = watchers.flatMap(({ jobEnded }) => jobEnded ?? []);
  const periodicReleases = new Map<Id, PeriodicRelease>();

  function finish(task: Task, job: Job, at: Cycles, cycles: Cycles = task.cycles): void {
    job.finishedAt = at;
    job.executionCycles = cycles - job.cyclesBefore;
    task.job = undefined;
    if (job.isFirst && job.overrun === undefined && hasOnlyPrepared(task, job)) return;
    for (const listener of listeners) listener(task, job);
  }

  /** A new task that goes to its first wait with nothing but kernel calls has had nothing to do yet. */
  function hasOnlyPrepared({ hasWorked, calls, call }: Task, { executionCycles }: Job): boolean {
    if (executionCycles === 0) return true;
    const callCycles = Math.max(MOST_CYCLES_OF_A_CALL, state.setup?.costs.kernelCall ?? 0);
    return !hasWorked && call !== 'vTaskDelete' && executionCycles <= calls * callCycles;
  }

  /** The call that ends a job is no part of it, unless that call has taken time. */
  function completionOf(task: Task, job: Job): Cycles {
    const isFreshCall = task.calledAt === state.now && task.doneAt >= job.releasedAt;
    return isFreshCall ? task.doneAt : state.now;
  }

  function release({ task: id, cause, at }: RtosEvent<'taskReady' | 'taskWakePending'>): void {
    const task = state.task(id);
    if (task.job !== undefined) return task.job.endWait(at);
    if (task.role === 'idle' || state.phase !== 'tasks') return;
    const tickAt = cause === 'timeout' ? ticks.timeOf(ticks.count) : at;
    const periodic =
      cause === 'timeout' && task.waitReason === 'period' ? periodicReleases.get(id) : undefined;
    // Ticks that `xTaskCatchUpTicks` made up never came due.
    task.job = new Job(tickAt >= task.calledAt ? tickAt : at, task.cycles, periodic);
    task.job.isFirst = cause === 'created';
    task.job.trigger = task.trigger;
    if (task === state.current) task.job.startedAt = at;
  }

  function wait({ task: id, reason, object, at }: RtosEvent<'taskBlocked'>): void {
    const task = state.task(id);
    const { job } = task;
    if (job === undefined) return;
    const awaited = reason === 'receive' ? state.object(object) : undefined;
    if (awaited?.isLockTo(task)) return job.beginWait(awaited, at);
    const { periodic, firstWait } = job;
    if (periodic === undefined) return finish(task, job, completionOf(task, job));
    if (firstWait && at - job.releasedAt > PERIODS_OF_GRACE * ticks.cyclesIn(periodic.period))
      return finish(task, job, firstWait.at, firstWait.cycles);
    if (object !== NO_ID) job.awaited = state.object(object);
    job.firstWait ??= { at, cycles: task.cycles };
    job.beginWait(undefined, at);
  }

  function endPeriod({ task: id, period, releaseTick, late, at }: RtosEvent<'periodEnded'>): void {
    const task = state.task(id);
    const { job } = task;
    const follows =
      job?.periodic !== undefined && ticks.between(job.periodic.releaseTick, releaseTick) === period;
    const steady = follows && job.periodic?.period === period;
    const periodic = { period, releaseTick, steady, previousStart: follows ? job.startedAt : NaN };
    const dueAt = late ? ticks.timeOf(releaseTick) : NaN;
    if (job !== undefined) {
      if (late) job.overrun = { period, dueAt };
      finish(task, job, completionOf(task, job));
    }
    if (!late) return void periodicReleases.set(id, periodic);
    // A wake time that was stale from the start says nothing of when the next job was wanted.
    task.job = new Job(dueAt >= (job?.releasedAt ?? Infinity) ? dueAt : at, task.cycles, periodic);
    task.job.startedAt = at;
  }

  /** A task that stops itself has done its job. One that another stops has not. */
  function stop({ task: id }: RtosEvent<'taskSuspended' | 'taskDeleted'>): void {
    const task = state.task(id);
    const { job } = task;
    if (job !== undefined && task === state.running) finish(task, job, completionOf(task, job));
    task.job = undefined;
    periodicReleases.delete(id);
  }

  return {
    on: {
      schedulerStarted: ({ at }) => {
        for (const task of state.tasks.values()) {
          if (task.status !== 'ready' || task.role === 'idle') continue;
          task.job = new Job(at, 0, undefined);
          task.job.isFirst = true;
        }
      },
      schedulerEnded: () => {
        for (const task of state.tasks.values()) task.job = undefined;
      },
      taskSwitched: ({ task, at }) => {
        const { job } = state.task(task);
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
