// Keeps the state up to date. These watchers come after all others.
import type { EventHandlers } from '@rtos/bus';
import { NO_ID, type RtosEvent } from '@rtos/core';
import type { Watcher } from '../watcher';
import { Interrupt } from './actors';
import { KernelObject, Task } from './waiting';
import { isMasking, type RunState } from './run-state';

export function followState(state: RunState): Watcher[] {
  const parts = [followKernel, followTasks, followInterrupts, followObjects];
  return [{ on: state.heap.follow(state) }, ...parts.map((follow) => ({ on: follow(state) }))];
}

function followKernel(state: RunState): EventHandlers {
  const { ticks } = state;
  return {
    reset: (event) => {
      state.setup = event;
      state.phase = 'main';
      ticks.period = event.tickPeriod;
      ticks.range = 2 ** (event.settings.use16BitTicks ? 16 : 32);
      ticks.count = event.settings.initialTickCount % ticks.range;
    },
    schedulerStarted: ({ at }) => {
      state.phase = 'tasks';
      ticks.dueAt = at;
      for (const task of state.tasks.values()) task.offeredAt = at;
    },
    schedulerEnded: () => {
      state.phase = 'ended';
      state.current = undefined;
      state.findRunning();
    },
    // It moves the clock to the end of the run.
    stopped: () => {},
    callStarted: ({ name, source, at }) => {
      const { running } = state;
      // Work that ends on the cycle of an interrupt returns only after all that the interrupt sets off.
      running.doneAt = running.call === 'work' ? Math.max(running.ranUntil, running.calledAt) : at;
      running.call = name;
      running.calledAt = at;
      running.source = source;
    },
    maskChanged: (mask) => {
      state.mask = mask;
      state.masked = isMasking(mask) ? (state.masked ?? state.recordCall()) : undefined;
      state.lastMasked = state.masked ?? state.lastMasked;
    },
    suspensionChanged: ({ depth }) => {
      state.suspended = depth > 0 ? (state.suspended ?? state.recordCall()) : undefined;
    },
    tick: ({ tickCount, pendedTicks }) => {
      ticks.count = tickCount;
      ticks.pended = pendedTicks;
    },
    ticksPended: ({ pendedTicks }) => (ticks.pended = pendedTicks),
    ticksSkipped: ({ tickCount, at }) => {
      ticks.count = tickCount;
      ticks.dueAt = at;
    },
  };
}

function followTasks(state: RunState): EventHandlers {
  function wake({ task: id, at }: RtosEvent<'taskReady' | 'taskWakePending'>): void {
    const task = state.task(id);
    if (task.status !== 'ready') task.offeredAt = at;
    task.status = 'ready';
  }

  return {
    taskCreated: ({ task: id, name, role, priority, deadline, source }) => {
      const task = state.tasks.add(new Task(id, name));
      task.role = role;
      task.priority = task.basePriority = priority;
      task.deadline = deadline;
      task.source = source;
    },
    taskReady: wake,
    taskWakePending: wake,
    taskBlocked: (event) => {
      const task = state.task(event.task);
      task.status = 'blocked';
      task.waitReason = event.reason;
      task.waitObject = event.object === NO_ID ? undefined : state.object(event.object);
      task.waitsForEver = state.isEndless(event.wakeTick);
    },
    taskSuspended: ({ task }) => (state.task(task).status = 'suspended'),
    taskDeleted: ({ task }) => (state.task(task).status = 'deleted'),
    taskRemoved: ({ task }) => state.tasks.delete(task),
    taskSwitched: ({ task: id, at }) => {
      const task = (state.current = state.task(id));
      if (task.status === 'unknown') task.status = 'ready';
      task.offeredAt = at;
      state.phase = 'tasks';
      state.findRunning();
    },
    priorityChanged: ({ task: id, priority, basePriority }) => {
      const task = state.task(id);
      task.priority = priority;
      task.basePriority = basePriority;
    },
  };
}

function followInterrupts(state: RunState): EventHandlers {
  return {
    interruptConnected: ({ interrupt: id, name, role, irq, priority }) => {
      const line = state.interrupts.add(new Interrupt(id, name));
      line.role = role;
      line.irq = irq;
      line.priority = priority;
    },
    interruptAttached: ({ interrupt, source }) => (state.interrupt(interrupt).origin = source),
    interruptConfigured: ({ interrupt, enabled, priority }) => {
      const line = state.interrupt(interrupt);
      line.priority = priority;
      line.disabled = enabled ? undefined : (line.disabled ?? state.recordCall());
    },
    interruptPended: ({ interrupt, at }) => (state.interrupt(interrupt).pendedAt = at),
    interruptCleared: ({ interrupt }) => (state.interrupt(interrupt).pendedAt = NaN),
    interruptEntered: ({ interrupt, at }) => {
      const line = state.interrupt(interrupt);
      line.dueAt = Number.isNaN(line.pendedAt) ? at : line.pendedAt;
      line.pendedAt = NaN;
      line.enteredAt = at;
      line.call = '';
      line.source = line.origin;
      if (line.role === 'tick') state.ticks.dueAt = line.dueAt;
      state.handlers.push(line);
      state.running = state.handler = line;
    },
    interruptExited: () => {
      state.handlers.pop();
      state.findRunning();
    },
  };
}

function followObjects(state: RunState): EventHandlers {
  return {
    objectCreated: ({ object: id, kind, name, capacity, level, role }) => {
      const object = state.objects.add(new KernelObject(id, kind, name, capacity, level, state.running));
      state.mayHaveLocks ||= object.mayBeLock;
      object.isTimerQueue = role === 'timer-commands';
    },
    objectDeleted: ({ object }) => {
      state.objects.get(object)?.hold(undefined, undefined);
      state.objects.delete(object);
    },
    sent: ({ object: id }) => {
      const object = state.object(id);
      if (object.isSemaphoreOfOne) object.noteGive(state.running);
    },
    received: ({ object: id }) => {
      const object = state.object(id);
      const receipt = (object.lastReceipt = state.recordCall());
      if (object.isSemaphoreOfOne && receipt.by === state.current) object.hold(state.current, receipt);
    },
    holderChanged: ({ object, holder }) => {
      if (holder === NO_ID) state.object(object).hold(undefined, undefined);
      else state.object(object).hold(state.task(holder), state.recordCall());
    },
  };
}
