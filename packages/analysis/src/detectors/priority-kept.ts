import type { Cycles } from '@rtos/core';
import { capitalised, listed, ranked } from '../findings/words';
import type { CallRecord } from '../state/actors';
import type { KernelObject, Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

interface Overstay {
  readonly began: CallRecord;
  readonly priority: number;
  readonly held: readonly KernelObject[];
  /** How long each other task has been kept from running. */
  readonly victims: Map<Task, Cycles>;
}

/** The kernel takes a lent priority back only when its borrower holds no mutex at all. */
export function detectPriorityKept(state: RunState, log: FindingLog): Detector {
  const overstays = new Map<Task, Overstay>();
  const loans = new WeakMap<Task, CallRecord>();
  let hasLent = false;

  function book(holder: Task, cycles: Cycles): void {
    let justified = holder.basePriority;
    for (const { awaitedLock, priority } of state.tasks.values())
      if (awaitedLock?.isMutex && awaitedLock.holder === holder) justified = Math.max(justified, priority);
    if (justified >= holder.priority) return;
    for (const task of state.tasks.values()) {
      if (task === holder || task.status !== 'ready' || !(task.priority > justified)) continue;
      if (task.priority > holder.priority) continue;
      const overstay = overstays.get(holder) ?? begin(holder);
      overstay.victims.set(task, (overstay.victims.get(task) ?? 0) + cycles);
    }
  }

  function begin(holder: Task): Overstay {
    const held = [...state.objects.values()].filter((object) => object.isMutex && object.holder === holder);
    const overstay = { began: state.recordCall(), priority: holder.priority, held, victims: new Map() };
    overstays.set(holder, overstay);
    return overstay;
  }

  function report(holder: Task, { began, priority, held, victims }: Overstay, to: FindingLog): void {
    const [victim, heldUpCycles] = [...victims].reduce((worst, each) => (each[1] > worst[1] ? each : worst));
    if (!(heldUpCycles > state.ticks.period)) return;
    const mutexes = listed(held.map(({ label }) => label));
    to.warn('priority-kept', holder.name, () => ({
      ...began.place,
      about: [holder.name, ...held.map(({ name }) => name)],
      message:
        `${capitalised(ranked(holder))} ran on at the lent priority ${priority} when no such task waited for it any ` +
        `more, and kept ${ranked(victim)} from running for ${state.time(heldUpCycles)}. A lent priority stays until ` +
        `every mutex is given, and it still held ${mutexes}.`,
      fix: 'Hold one mutex at a time, or do the slow work after giving them all.',
      objects: [holder.name, ...held.map(({ name }) => name), victim.name],
      numbers: { lentPriority: priority, heldUpCycles },
      cause: loans.get(holder)?.asCause(`lent "${holder.name}" its priority`),
    }));
  }

  function end(task: Task): void {
    const overstay = overstays.get(task);
    if (overstay) report(task, overstay, log);
    overstays.delete(task);
  }

  return {
    on: {
      priorityChanged: ({ task: id, cause, priority, basePriority }) => {
        const task = state.task(id);
        if (priority === basePriority) return end(task);
        hasLent = true;
        if (cause === 'inherited') loans.set(task, state.recordCall());
      },
      taskDeleted: ({ task }) => end(state.task(task)),
    },
    timePasses: (cycles) => {
      const { current } = state;
      if (current === state.running && current.priority > current.basePriority) book(current, cycles);
    },
    isNeeded: () => hasLent && state.mayHaveLocks,
    conclude: (to) => overstays.forEach((overstay, holder) => report(holder, overstay, to)),
  };
}
