// What each event does to the model. Events may come from a damaged file, so none is trusted to make sense.
import { type EventType, type Id, MAIN_ID, type RtosEvent } from '@rtos/core';
import type { HeapRecord, InterruptRecord, Model } from './model';
import { ObjectRecord } from './objects';
import type { TaskRecord } from './tasks';

type Effect<Event> = (model: Model, event: Event) => void;
type EffectOn<Target, Event> = (target: Target, event: Event, model: Model) => void;

function onTask<Event extends { task: Id }>(effect: EffectOn<TaskRecord, Event>): Effect<Event> {
  return (model, event) => {
    const task = model.tasks.find(event.task);
    if (task) effect(task, event, model);
  };
}

function onObject<Event extends { object: Id }>(effect: EffectOn<ObjectRecord, Event>): Effect<Event> {
  return (model, event) => {
    const object = model.objects.get(event.object);
    if (object) effect(object, event, model);
  };
}

function onLine<Event extends { interrupt: Id }>(effect: EffectOn<InterruptRecord, Event>): Effect<Event> {
  return (model, event) => {
    const line = model.interrupts.get(event.interrupt);
    if (line) effect(line, event, model);
  };
}

function onHeap<Event extends Pick<HeapRecord, 'freeBlocks'>>(
  effect?: EffectOn<HeapRecord, Event>,
): Effect<Event> {
  return (model, event) => {
    if (!model.heap) return;
    model.heap.freeBlocks = event.freeBlocks;
    effect?.(model.heap, event, model);
  };
}

/** A type that is not here changes no state. */
const EFFECTS: { readonly [Type in EventType]?: Effect<RtosEvent<Type>> } = {
  firmwareLoaded: (model, event) => (model.firmware = event),
  schedulerStarted: (model) => (model.phase = 'started'),
  schedulerEnded: (model) => {
    model.phase = 'ended';
    model.thread = MAIN_ID;
  },
  maskChanged: (model, { level, global, nesting }) => (model.mask = { level, global, nesting }),
  suspensionChanged: (model, { depth }) => (model.schedulerSuspension = depth),

  tick: (model, { tickCount, pendedTicks }) => {
    model.tickCount = tickCount;
    model.pendedTicks = pendedTicks;
    if (tickCount === 0) model.tasks.swapDelayedLists();
  },
  ticksPended: (model, { pendedTicks }) => (model.pendedTicks = pendedTicks),
  ticksSkipped: (model, { tickCount }) => (model.tickCount = tickCount),

  taskCreated: ({ tasks }, event) => tasks.create(event),
  taskReady: onTask((task, { before }, { tasks }) => tasks.makeReady(task, before)),
  taskWakePending: onTask((task, _, { tasks }) => tasks.pendWake(task)),
  taskBlocked: onTask((task, event, { tasks, objects }) =>
    tasks.block(task, event, objects.get(event.object)),
  ),
  taskSuspended: onTask((task, _, { tasks }) => tasks.suspend(task)),
  taskDeleted: onTask((task, { deferred }, { tasks }) => tasks.delete(task, deferred)),
  taskRemoved: onTask((task) => {
    task.unlink();
    task.removed = true;
  }),
  taskSwitched: (model, { task }) => (model.thread = task),
  priorityChanged: onTask((task, event, { tasks }) => tasks.changePriority(task, event)),
  stackChanged: onTask((task, { usedBytes, headroomBytes, contextAddress }) => {
    task.stack = { ...task.stack, usedBytes, headroomBytes, contextAddress };
  }),

  objectCreated: ({ objects }, event) => objects.set(event.object, new ObjectRecord(event)),
  objectDeleted: onObject((object) => (object.deleted = true)),
  sent: onObject((object, event) => object.put(event)),
  received: onObject((object, { level }) => object.take(level)),
  levelChanged: onObject((object, { level }) => object.setLevel(level)),
  holderChanged: onObject((object, { holder }) => (object.holder = holder)),
  lockChanged: onObject((object, { locked, sends, receives }) => {
    object.lock = locked ? { sends, receives } : undefined;
  }),

  interruptConnected: ({ interrupts }, connection) => {
    const { interrupt, priority } = connection;
    interrupts.set(interrupt, { connection, priority, enabled: true, pending: false, active: false });
  },
  interruptAttached: onLine((line, event) => (line.attachment = event)),
  interruptConfigured: onLine((line, { enabled, priority }) => Object.assign(line, { enabled, priority })),
  interruptPended: onLine((line) => (line.pending = true)),
  interruptCleared: onLine((line) => (line.pending = false)),
  interruptEntered: onLine((line, { interrupt }, { handlers }) => {
    if (!line.active) handlers.push(interrupt);
    line.active = true;
    line.pending = false;
  }),
  interruptExited: onLine((line, { interrupt }, { handlers }) => {
    if (handlers.at(-1) !== interrupt) return;
    handlers.pop();
    line.active = false;
  }),

  heapCreated: (model, creation) => {
    model.heap = { creation, allocations: new Map(), freeBlocks: creation.freeBlocks };
  },
  allocated: onHeap((heap, { allocation }) => heap.allocations.set(allocation.pointer, allocation)),
  allocationFailed: onHeap(),
  freed: onHeap((heap, { pointer }) => heap.allocations.delete(pointer)),
  heapCleared: onHeap((heap) => heap.allocations.clear()),

  valueLogged: undefined,
  marked: undefined,
  intervalStarted: undefined,
  intervalEnded: undefined,
  warned: undefined,
};

/** A map is searched faster than an object whose key changes from one event to the next. */
export const EFFECT_OF = new Map(Object.entries(EFFECTS)) as ReadonlyMap<EventType, Effect<RtosEvent>>;
