import type { EventType, RtosEvent } from '@rtos/core';
import { type Fields, flag, id, listOf, number, oneOf, optional, text, whole } from './codecs';
import { allocation, costs, finding, freeList, layout, region, settings, source, stack } from './values';

const wakeCause = oneOf('created', 'timeout', 'signalled', 'resumed', 'aborted');

const objectKind = oneOf(
  'queue',
  'queue-set',
  'binary-semaphore',
  'counting-semaphore',
  'mutex',
  'recursive-mutex',
  'event-group',
  'timer',
  'stream-buffer',
  'batching-buffer',
  'message-buffer',
  'co-routine',
);

type Layouts = { readonly [Type in EventType]?: Fields<Omit<RtosEvent<Type>, 'type' | 'at'>> };

/**
 * The events and fields that have a fixed place, which makes them short. All others are stored under their names, so
 * they need no entry. An event's code is its place in this table, and any change here needs a new version of the format.
 */
export const EVENT_TABLE = {
  reset: { port: text, layout, settings, costs, tickPeriod: whole },
  schedulerStarted: {},
  schedulerEnded: {},
  faulted: { finding },
  stopped: { reason: oneOf('paused', 'finished', 'faulted') },
  callStarted: { name: text, scope: oneOf('task', 'isr', 'any'), object: id, source: optional(source) },
  callReturned: { name: text, result: optional(number) },
  maskChanged: { level: whole, global: flag, nesting: whole },
  suspensionChanged: { depth: whole },
  tick: { tickCount: whole, pendedTicks: whole },
  ticksPended: { pendedTicks: whole },
  ticksSkipped: { count: whole, period: whole, tickCount: whole },

  taskCreated: {
    task: id,
    name: text,
    address: whole,
    role: oneOf('application', 'idle', 'timers'),
    priority: whole,
    stack,
    deadline: optional(number),
    source: optional(source),
  },
  taskReady: { task: id, cause: wakeCause, before: id },
  taskWakePending: { task: id, cause: wakeCause },
  taskBlocked: {
    task: id,
    reason: oneOf('delay', 'period', 'send', 'receive', 'bits', 'notification', 'timers'),
    object: id,
    list: oneOf('delayed', 'overflow', 'suspended'),
    before: id,
    wakeTick: optional(whole),
    beforeWaiter: optional(id),
  },
  taskSuspended: { task: id },
  taskDeleted: { task: id, deferred: flag },
  taskRemoved: { task: id },
  taskSwitched: { task: id },
  priorityChanged: {
    task: id,
    priority: whole,
    basePriority: whole,
    cause: oneOf('set', 'inherited', 'disinherited'),
    before: optional(id),
  },
  periodEnded: { task: id, period: whole, releaseTick: whole, late: flag },
  stackChanged: { task: id, usedBytes: whole, headroomBytes: number, contextAddress: number },
  taskNotified: { task: id, index: whole, value: whole, accepted: flag },
  switchRequested: {},
  roundedToZero: { milliseconds: number, source: optional(source) },

  objectCreated: {
    object: id,
    kind: objectKind,
    name: text,
    address: whole,
    capacity: whole,
    level: whole,
    role: optional(oneOf('timer-commands')),
    source: optional(source),
  },
  objectDeleted: { object: id },
  sent: { object: id, level: whole, position: oneOf('back', 'front', 'overwrite'), item: optional(text) },
  received: { object: id, level: whole },
  sendFailed: { object: id },
  levelChanged: { object: id, level: whole },
  holderChanged: { object: id, holder: id },
  lockChanged: { object: id, locked: flag, sends: whole, receives: whole },
  callbackStarted: { object: id },
  callbackEnded: { object: id },

  interruptConnected: {
    interrupt: id,
    name: text,
    role: oneOf('device', 'tick', 'switch', 'start'),
    irq: number,
    priority: number,
  },
  interruptAttached: { interrupt: id, jitter: number, source: optional(source) },
  interruptConfigured: { interrupt: id, enabled: flag, priority: number },
  interruptPended: { interrupt: id },
  interruptLost: { interrupt: id },
  interruptCleared: { interrupt: id },
  interruptEntered: { interrupt: id },
  interruptExited: { interrupt: id },

  heapCreated: { name: text, regions: listOf(region), freeBlocks: freeList },
  allocated: { allocation, freeBlocks: freeList },
  allocationFailed: { requestedBytes: number, neededBytes: number, purpose: text, freeBlocks: freeList },
  freed: { pointer: whole, freeBlocks: freeList },
  heapCleared: { freeBlocks: freeList },

  valueLogged: { name: text, value: number },
  marked: { name: text, source: optional(source) },
  intervalStarted: { name: text, source: optional(source) },
  intervalEnded: { name: text },
  warned: { finding },
} satisfies Layouts;
