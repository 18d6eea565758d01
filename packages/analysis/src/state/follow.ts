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
    reset: (event) => state.reset(event),
    firmwareLoaded: ({ kernel }) => (state.firmwareKernel = kernel),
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
    stopped: ({ reason }) => (state.isPaused = reason === 'paused'),
    callStarted: ({ name, object, source, at }) => {
      const { running } = state;
      // Work that ends on the cycle of an interrupt returns only after all that the interrupt sets off.
      if (running.call === 'work') {
        running.doneAt = Math.max(running.ranUntil, running.calledAt);
        running.hasWorked = true;
      } else running.doneAt = at;
      running.call = name;
      running.callObject = object;
      running.calls++;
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
    taskCreated: ({ task: id, name, role, priority, deadline, stack, source }) => {
      const task = state.tasks.add(new Task(id, name));
      task.role = role;
      task.priority = task.basePriority = priority;
      task.deadline = deadline;
      task.stack = stack;
      task.source = source;
    },
    taskReady: wake,
    taskWakePending: wake,
    taskBlocked: (event) => {
      const task = state.task(event.task);
      task.status = 'blocked';
      task.waitReason = event.reason;
      task.waitObject = event.object === NO_ID ? undefined : state.object(event.object);
      task.waitingSince = event.at;
      task.wakeTick = event.wakeTick;
      task.waitsForEver = state.isEndless(event.wakeTick);
    },
    taskSuspended: ({ task: id, at }) => {
      const task = state.task(id);
      if (task.status !== 'suspended') task.waitingSince = at;
      task.status = 'suspended';
    },
    taskDeleted: ({ task }) => (state.task(task).status = 'deleted'),
    taskRemoved: ({ task }) => state.tasks.delete(task),
    taskSwitched: ({ task: id, at }) => {
      const task = (state.current = state.task(id));
      if (task.status === 'unknown') task.status = 'ready';
      task.offeredAt = at;
      state.phase = 'tasks';
      state.findRunning();
    },
    priorityChanged: ({ task: id, priority, basePriority, cause }) => {
      const task = state.task(id);
      if (cause === 'set') task.prioritySet = { record: state.recordCall(), from: task.basePriority };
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
    interruptConfigured: ({ interrupt, enabled, priority, at }) => {
      const line = state.interrupt(interrupt);
      line.priority = priority;
      if (enabled && line.disabled) line.enabledAt = at;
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
    objectCreated: ({ object: id, kind, name, capacity, level, role, source }) => {
      const object = state.objects.add(new KernelObject(id, kind, name, capacity, level, state.running));
      state.mayHaveLocks ||= object.mayBeLock;
      object.source = source;
      object.isTimerQueue = role === 'timer-commands';
    },
    objectDeleted: ({ object }) => {
      state.objects.get(object)?.hold(undefined, undefined);
      state.objects.delete(object);
    },
    sent: ({ object: id }) => {
      const object = state.object(id);
      object.lastGiver = state.running;
      if (object.isSemaphoreOfOne) object.noteGive(state.running);
    },
    received: ({ object: id }) => {
      const object = state.object(id);
      const receipt = (object.lastReceipt = state.recordCall());
      object.noteReader(receipt.by);
      if (object.isSemaphoreOfOne && receipt.by === state.current) object.hold(state.current, receipt);
    },
    levelChanged: ({ object: id, level }) => {
      const object = state.object(id);
      if (!object.isBuffer) return;
      if (level < object.bufferedBytes) object.noteReader(state.running);
      else object.lastGiver = state.running;
      object.bufferedBytes = level;
    },
    bitsSet: ({ object }) => (state.object(object).lastGiver = state.running),
    usersDeclared: ({ name, use, tasks }) => state.declaredUsers[use].set(name, tasks),
    holderChanged: ({ object, holder }) => {
      if (holder === NO_ID) state.object(object).hold(undefined, undefined);
      else state.object(object).hold(state.task(holder), state.recordCall());
    },
  };
}
