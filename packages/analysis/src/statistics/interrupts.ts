import { type Cycles, type Id, NO_ID, type RtosEvent } from '@rtos/core';
import { IdMap } from '../state/id-map';
import { Interrupt } from '../state/actors';
import type { RunState } from '../state/run-state';
import { type Collector, ifKnown, shareOfRun } from './collector';
import { Samples } from './samples';
import type { InterruptStatistics } from './types';

class InterruptTally {
  count: number = 0;
  lost: number = 0;
  readonly latency = new Samples();
  readonly duration = new Samples();
  readonly wakeDelay = new Samples();

  constructor(readonly id: Id) {}
}

/** The last time that a device's handler woke a task. `dueAt` is `NaN` once the task has run. */
interface Wake {
  by: InterruptTally;
  dueAt: Cycles;
}

/** What a handler left to the timer task, while that runs it. If it wakes no task, it is the end of the way itself. */
interface PendedCall extends Wake {
  readonly startedAt: Cycles;
  hasWoken: boolean;
}

export function collectInterrupts(state: RunState): Collector<'interrupts'> {
  const tallies = new IdMap<InterruptTally>();
  const wakes = new Map<Id, Wake>();
  let tickId: Id | undefined;
  let timerTaskId: Id | undefined;
  let pended: PendedCall | undefined;

  function tallyOf(id: Id): InterruptTally {
    return tallies.get(id) ?? tallies.add(new InterruptTally(id));
  }

  function noteWake({ task, cause }: RtosEvent<'taskReady' | 'taskWakePending'>): void {
    const { handler } = state;
    if (cause === 'timeout') return;
    if (handler === undefined) {
      if (pended && state.current?.role === 'timers' && state.task(task).status !== 'ready')
        passOn(pended, task);
    } else if (task !== timerTaskId) wakes.set(task, { by: tallyOf(handler.id), dueAt: handler.dueAt });
  }

  function passOn(call: PendedCall, task: Id): void {
    wakes.set(task, { by: call.by, dueAt: call.dueAt });
    call.hasWoken = true;
  }

  function endWake(task: Id, runsAt: Cycles): void {
    const wake = wakes.size > 0 ? wakes.get(task) : undefined;
    if (wake === undefined || Number.isNaN(wake.dueAt)) return;
    if (!Number.isNaN(runsAt)) wake.by.wakeDelay.add(runsAt - wake.dueAt, wake.dueAt);
    wake.dueAt = NaN;
  }

  function describe({ id, name, role, priority, cycles }: Interrupt): InterruptStatistics {
    const { count, lost, latency, duration, wakeDelay } = tallyOf(id);
    return {
      ...{ id, name, role, priority: ifKnown(priority), count, lost },
      cpuShare: shareOfRun(state, cycles),
      latency: latency.summarise(),
      duration: duration.summarise(),
      wakeDelay: wakeDelay.summarise(),
    };
  }

  return {
    on: {
      interruptConnected: ({ interrupt, role }) => {
        if (role === 'tick') tickId = interrupt;
      },
      interruptEntered: ({ interrupt, at }) => {
        const { pendedAt, role } = state.interrupt(interrupt);
        const tally = tallyOf(interrupt);
        tally.count++;
        if (role === 'switch' || Number.isNaN(pendedAt)) return;
        const entryCycles = state.setup?.costs.interruptEntry ?? 0;
        tally.latency.add(at + entryCycles - pendedAt, pendedAt);
      },
      interruptExited: ({ at }) => {
        const { handler } = state;
        if (handler && handler.role !== 'switch')
          tallyOf(handler.id).duration.add(at - handler.enteredAt, handler.enteredAt);
      },
      interruptLost: ({ interrupt }) => tallyOf(interrupt).lost++,
      ticksSkipped: ({ count, period, at }) => {
        if (tickId === undefined) return;
        const tally = tallyOf(tickId);
        const firstAt = at - (count - 1) * period;
        tally.count += count;
        tally.latency.add(0, firstAt, count);
        tally.duration.add(0, firstAt, count);
      },
      taskCreated: ({ task, role }) => {
        if (role === 'timers') timerTaskId = task;
      },
      callbackStarted: ({ object, at }) => {
        const trigger = object === NO_ID ? state.timerCommand?.trigger : undefined;
        if (trigger?.by instanceof Interrupt && trigger.through.length === 0)
          pended = { by: tallyOf(trigger.by.id), dueAt: trigger.at, startedAt: at, hasWoken: false };
      },
      callbackEnded: () => {
        if (pended?.hasWoken === false)
          pended.by.wakeDelay.add(pended.startedAt - pended.dueAt, pended.dueAt);
        pended = undefined;
      },
      taskReady: noteWake,
      taskWakePending: noteWake,
      taskSwitched: ({ task, at }) => endWake(task, at + (state.setup?.costs.contextSwitch ?? 0)),
      // A task that was woken before it could be switched out has no switch to wait for.
      taskBlocked: ({ task }) => endWake(task, NaN),
      taskSuspended: ({ task }) => endWake(task, NaN),
      taskRemoved: ({ task }) => wakes.delete(task),
    },
    read: () => ({
      interrupts: [...state.interrupts.values()].filter(({ role }) => role !== 'start').map(describe),
    }),
  };
}
