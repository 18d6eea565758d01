// Keeps the scene up to date. These watchers come after all others.
import type { EventHandlers } from '@rtos/bus';
import { NO_ID, type RtosEvent } from '@rtos/core';
import type { Watcher } from '../watcher';
import { Interrupt } from './runners';
import { KernelObject, Task } from './waiting';
import { isMasking, type Scene } from './scene';

export function followScene(scene: Scene): Watcher[] {
  const parts = [followKernel, followTasks, followInterrupts, followObjects];
  return [{ on: scene.heap.follow(scene) }, ...parts.map((follow) => ({ on: follow(scene) }))];
}

function followKernel(scene: Scene): EventHandlers {
  const { ticks } = scene;
  return {
    reset: (event) => {
      scene.setup = event;
      scene.phase = 'main';
      ticks.period = event.tickPeriod;
      ticks.range = 2 ** (event.settings.use16BitTicks ? 16 : 32);
      ticks.count = event.settings.initialTickCount % ticks.range;
    },
    schedulerStarted: ({ at }) => {
      scene.phase = 'tasks';
      ticks.dueAt = at;
      for (const task of scene.tasks.values()) task.offeredAt = at;
    },
    schedulerEnded: () => {
      scene.phase = 'ended';
      scene.current = undefined;
      scene.findRunning();
    },
    // It moves the clock to the end of the run.
    stopped: () => {},
    callStarted: ({ name, source, at }) => {
      const { running } = scene;
      // Work that ends on the cycle of an interrupt returns only after all that the interrupt sets off.
      running.doneAt = running.call === 'work' ? Math.max(running.ranUntil, running.calledAt) : at;
      running.call = name;
      running.calledAt = at;
      running.source = source;
    },
    maskChanged: (mask) => {
      scene.mask = mask;
      scene.masked = isMasking(mask) ? (scene.masked ?? scene.deed()) : undefined;
      scene.lastMasked = scene.masked ?? scene.lastMasked;
    },
    suspensionChanged: ({ depth }) => {
      scene.suspended = depth > 0 ? (scene.suspended ?? scene.deed()) : undefined;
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

function followTasks(scene: Scene): EventHandlers {
  function wake({ task: id, at }: RtosEvent<'taskReady' | 'taskWakePending'>): void {
    const task = scene.task(id);
    if (task.status !== 'ready') task.offeredAt = at;
    task.status = 'ready';
  }

  return {
    taskCreated: ({ task: id, name, role, priority, deadline, source }) => {
      const task = scene.tasks.add(new Task(id, name));
      task.role = role;
      task.priority = task.basePriority = priority;
      task.deadline = deadline;
      task.source = source;
    },
    taskReady: wake,
    taskWakePending: wake,
    taskBlocked: (event) => {
      const task = scene.task(event.task);
      task.status = 'blocked';
      task.waitReason = event.reason;
      task.waitObject = event.object === NO_ID ? undefined : scene.object(event.object);
      task.waitsForEver = scene.isEndless(event.wakeTick);
    },
    taskSuspended: ({ task }) => (scene.task(task).status = 'suspended'),
    taskDeleted: ({ task }) => (scene.task(task).status = 'deleted'),
    taskRemoved: ({ task }) => scene.tasks.delete(task),
    taskSwitched: ({ task: id, at }) => {
      const task = (scene.current = scene.task(id));
      if (task.status === 'unknown') task.status = 'ready';
      task.offeredAt = at;
      scene.phase = 'tasks';
      scene.findRunning();
    },
    priorityChanged: ({ task: id, priority, basePriority }) => {
      const task = scene.task(id);
      task.priority = priority;
      task.basePriority = basePriority;
    },
  };
}

function followInterrupts(scene: Scene): EventHandlers {
  return {
    interruptConnected: ({ interrupt: id, name, role, irq, priority }) => {
      const line = scene.interrupts.add(new Interrupt(id, name));
      line.role = role;
      line.irq = irq;
      line.priority = priority;
    },
    interruptAttached: ({ interrupt, source }) => (scene.interrupt(interrupt).origin = source),
    interruptConfigured: ({ interrupt, enabled, priority }) => {
      const line = scene.interrupt(interrupt);
      line.priority = priority;
      line.disabled = enabled ? undefined : (line.disabled ?? scene.deed());
    },
    interruptPended: ({ interrupt, at }) => (scene.interrupt(interrupt).pendedAt = at),
    interruptCleared: ({ interrupt }) => (scene.interrupt(interrupt).pendedAt = NaN),
    interruptEntered: ({ interrupt, at }) => {
      const line = scene.interrupt(interrupt);
      line.dueAt = Number.isNaN(line.pendedAt) ? at : line.pendedAt;
      line.pendedAt = NaN;
      line.enteredAt = at;
      line.call = '';
      line.source = line.origin;
      if (line.role === 'tick') scene.ticks.dueAt = line.dueAt;
      scene.handlers.push(line);
      scene.running = scene.handler = line;
    },
    interruptExited: () => {
      scene.handlers.pop();
      scene.findRunning();
    },
  };
}

function followObjects(scene: Scene): EventHandlers {
  return {
    objectCreated: ({ object: id, kind, name, capacity, level, role }) => {
      const object = scene.objects.add(new KernelObject(id, kind, name, capacity, level, scene.running));
      scene.mayHaveLocks ||= object.mayBeLock;
      object.isTimerQueue = role === 'timer-commands';
    },
    objectDeleted: ({ object }) => {
      scene.objects.get(object)?.hold(undefined, undefined);
      scene.objects.delete(object);
    },
    sent: ({ object: id }) => {
      const object = scene.object(id);
      if (object.isSemaphoreOfOne) object.noteGive(scene.running);
    },
    received: ({ object: id }) => {
      const object = scene.object(id);
      const receipt = (object.lastReceipt = scene.deed());
      if (object.isSemaphoreOfOne && receipt.by === scene.current) object.hold(scene.current, receipt);
    },
    holderChanged: ({ object, holder }) => {
      if (holder === NO_ID) scene.object(object).hold(undefined, undefined);
      else scene.object(object).hold(scene.task(holder), scene.deed());
    },
  };
}
