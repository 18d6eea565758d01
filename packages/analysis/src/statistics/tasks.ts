import type { Id } from '@rtos/core';
import type { Job } from '../state/job';
import type { Task } from '../state/waiting';
import type { RunState } from '../state/run-state';
import { type Collector, ifKnown, observedCycles, shareOfRun } from './collector';
import { Roster } from './roster';
import { TaskTally } from './task-tally';
import type { TaskStatistics } from './types';

/** A task that is still ready after one of these calls gave way of its own accord. */
function hasYielded({ call }: Task): boolean {
  return call === 'taskYIELD' || call === 'vTaskDelay' || call === 'xTaskDelayUntil';
}

export function collectTasks(state: RunState): Collector<'tasks' | 'contextSwitches' | 'cpuLoad'> {
  const roster = new Roster((name) => new TaskTally(name));
  const stacksToCome = new Map<Id, TaskStatistics['stack']>();
  let contextSwitches = 0;

  /** Opened at the event after `taskCreated`, by when the state knows the task. */
  function tallyOf(id: Id): TaskTally {
    const found = roster.find(id);
    if (found !== undefined) return found;
    const task = state.task(id);
    const tally = roster.open(id, task.name);
    tally.begin(task, state.now);
    tally.noteStack(stacksToCome.get(id));
    stacksToCome.delete(id);
    return tally;
  }

  function settle({ task }: { task: Id }): void {
    tallyOf(task).settle(state.now);
  }

  function jobEnded(task: Task, job: Job): void {
    const { releasedAt, startedAt, finishedAt, executionCycles, periodic, trigger } = job;
    const tally = tallyOf(task.id);
    tally.response.add(finishedAt - releasedAt, releasedAt);
    tally.execution.add(executionCycles, releasedAt);
    if (trigger !== undefined) tally.endToEnd.add(finishedAt - trigger.at, trigger.at);
    if (periodic === undefined) return;
    const offBy = Math.abs(startedAt - periodic.previousStart - state.ticks.cyclesIn(periodic.period));
    if (!Number.isNaN(offBy)) tally.jitter.add(offBy, periodic.previousStart);
  }

  function describe(tally: TaskTally): TaskStatistics {
    const { id, name, instances, task, cyclesIn, preemptions, stack } = tally;
    // Booking the time early makes no difference to the totals.
    tally.settle(state.now);
    return {
      ...{ id, name, instances },
      role: task?.role ?? 'application',
      priority: task && ifKnown(task.basePriority),
      cpuShare: shareOfRun(state, cyclesIn.running),
      cyclesIn: { ...cyclesIn },
      preemptions,
      execution: tally.execution.summarise(),
      response: tally.response.summarise(),
      endToEnd: tally.endToEnd.summarise(),
      unfinishedJobCycles: task?.job && state.now - task.job.releasedAt,
      deadline: task?.deadline,
      period: ifKnown(tally.period),
      jitter: tally.jitter.summarise(),
      stack,
    };
  }

  return {
    on: {
      taskCreated: ({ task, stack: { size, headroomBytes } }) =>
        stacksToCome.set(task, { sizeBytes: size, headroomBytes, declared: false }),
      taskReady: settle,
      taskWakePending: settle,
      taskBlocked: settle,
      taskSuspended: settle,
      taskDeleted: settle,
      taskRemoved: (event) => {
        settle(event);
        roster.close(event.task);
      },
      taskSwitched: ({ task }) => {
        const { current } = state;
        // In a trace that begins mid-run, this may be the first that is heard of it.
        tallyOf(task);
        contextSwitches++;
        if (current?.status === 'ready' && !hasYielded(current)) tallyOf(current.id).preemptions++;
      },
      periodEnded: ({ task, period }) => (tallyOf(task).period = state.ticks.cyclesIn(period)),
      stackChanged: ({ task, headroomBytes }) => {
        const tally = tallyOf(task);
        tally.noteStack(tally.stack && { ...tally.stack, headroomBytes, declared: true });
      },
    },
    jobEnded,
    joined: () => {
      for (const { id } of state.tasks.values()) tallyOf(id);
    },
    read: () => {
      const tasks = roster.all.map(describe);
      const idleCycles = tasks.find(({ role }) => role === 'idle')?.cyclesIn.running ?? 0;
      return { cpuLoad: shareOfRun(state, observedCycles(state) - idleCycles), contextSwitches, tasks };
    },
  };
}
