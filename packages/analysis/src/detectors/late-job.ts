import type { Cycles, Explanation } from '@rtos/core';
import { capitalised, ranked } from '../findings/words';
import type { Job } from '../state/job';
import type { ActorState } from '../state/actors';
import { Task } from '../state/waiting';
import type { RunState } from './detect';
import { explainLockWait, explainWakeUp, fromWhom } from './late-job-roots';
import { chiefOf, describeShares } from './time-spent';

/** What a job had to keep to. */
export interface Limit {
  readonly kind: 'deadline' | 'period';
  readonly cycles: Cycles;
  readonly dueAt: Cycles;
}

/** Says where the time went, from the job's release until `endsAt`. */
export function explainLateJob(
  state: RunState,
  task: Task,
  job: Job,
  limit: Limit,
  endsAt: Cycles,
): Explanation {
  if (limit.kind === 'period' && limit.dueAt < job.releasedAt)
    return explainWakeTime(state, task, job, limit);
  const responseCycles = endsAt - job.releasedAt;
  const executionCycles = task.cycles - job.cyclesBefore;
  const lockCycles = job.cyclesWaiting('lock', endsAt);
  const waitCycles = job.cyclesWaiting('other', endsAt);
  const readyCycles = responseCycles - executionCycles - lockCycles - waitCycles;
  const shares = state.history.shares(job.releasedAt, endsAt);
  const others = shares.filter(
    ({ runner }) => runner.label !== task.label && !(runner instanceof Task && runner.role === 'idle'),
  );
  const rival = chiefOf(others);
  const wakeUp = limit.kind === 'deadline' ? explainWakeUp(state, task, job) : undefined;
  const lockWait = explainLockWait(state, job, lockCycles);
  const lastWait = job.awaited ? `, the last for ${job.awaited.label}${fromWhom(job.awaited)}` : '';

  const lateBy = state.time(endsAt - limit.dueAt);
  const outcome = Number.isNaN(job.finishedAt)
    ? `had still not finished ${lateBy} later`
    : `finished ${lateBy} late`;
  const spent = [
    executionCycles > 0 ? `ran for ${state.time(executionCycles)}` : 'got no work done',
    lockCycles > 0 ? `, waited ${state.time(lockCycles)} for ${job.lock?.label}` : '',
    waitCycles > 0 ? `, spent ${state.time(waitCycles)} in delays and other waits${lastWait}` : '',
    others.length > 0 ? `, and ${describeShares(others, shares)} of the processor` : '',
  ];

  function chooseFix(): string {
    const lengthen = `or lengthen the ${limit.kind}`;
    const longest = Math.max(readyCycles, lockCycles, waitCycles, wakeUp?.cycles ?? 0);
    if (executionCycles > limit.cycles || longest <= 0)
      return `Its own work does not fit: shorten that, ${lengthen}.`;
    const root = [wakeUp, lockWait].find((each) => each?.cycles === longest);
    if (root) return root.fix;
    if (longest === waitCycles) return `Shorten its waits, ${lengthen}.`;
    return rival
      ? fixForRival(task, rival)
      : 'It was ready while the idle task ran: have whatever wakes it ask for a switch.';
  }

  return {
    message: [
      `${capitalised(ranked(task))} has a ${limit.kind} of ${state.time(limit.cycles)}, and the job that was due by ` +
        `${state.time(limit.dueAt)} ${outcome}.`,
      wakeUp?.sentence,
      `In the ${state.time(responseCycles)} since its release it ${spent.join('')}.`,
      lockWait?.sentence,
    ]
      .filter(Boolean)
      .join(' '),
    fix: chooseFix(),
    objects: [...new Set([task.name, rival?.name ?? [], lockWait?.names ?? [], wakeUp?.names ?? []].flat())],
    cause: lockWait?.cause,
    numbers: { limitCycles: limit.cycles, responseCycles, executionCycles, releasedAt: job.releasedAt },
  };
}

function fixForRival(task: Task, rival: ActorState): string {
  return rival instanceof Task && rival.basePriority >= task.basePriority
    ? `Give "${task.name}" a priority above that of "${rival.name}", or shorten the work of either.`
    : `Shorten the time for which ${rival.label} keeps it from running.`;
}

/** The kernel takes a wake time that lies ahead for one that the tick count has wrapped past. */
function explainWakeTime(state: RunState, task: Task, job: Job, limit: Limit): Explanation {
  const staleCycles = job.releasedAt - limit.dueAt;
  const isAhead = staleCycles > state.ticks.cyclesIn(state.ticks.range / 2);
  const flaw = isAhead
    ? `the last wake time that ${task.label} gave it lies ahead of the tick count`
    : `its period of ${state.time(limit.cycles)} had ended ${state.time(staleCycles)} before ${task.label} last became ` +
      'ready: either the task waited too long for something else, or its wake time is out of date';
  const outlook = isAhead
    ? 'Each call moves it a period further ahead, so the task no longer waits at all.'
    : 'Such calls return at once until the wake time has caught up.';
  return {
    message: `xTaskDelayUntil did not wait, because ${flaw}. ${outlook}`,
    fix: isAhead
      ? 'Set the wake time from xTaskGetTickCount before the loop, and again after a wait that was cut short.'
      : 'Keep other waits within the period, and set the wake time from xTaskGetTickCount just before the loop.',
    objects: [task.name],
    numbers: { limitCycles: limit.cycles },
  };
}
