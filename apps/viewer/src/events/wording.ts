// What each event says, as the rest of a sentence whose subject is whoever was running.
import { type EventType, formatPriority, type Id, NO_ID, type RtosEvent, type WakeCause } from '@rtos/core';
import { counted, formatCount, formatDuration } from '@rtos/text';
import { describeEvent } from '@rtos/timeline';
import type { Trace } from '@rtos/trace';
import { formatBytes, formatHex, formatValue } from '../format';

type Wording = { readonly [Type in EventType]?: (event: RtosEvent<Type>, trace: Trace) => string };

const WAKES: Readonly<Record<WakeCause, (task: string) => string>> = {
  created: (task) => `makes ${task} ready`,
  timeout: (task) => `wakes ${task}, whose time has come`,
  signalled: (task) => `wakes ${task}`,
  resumed: (task) => `resumes ${task}`,
  aborted: (task) => `ends the wait of ${task}`,
};
const PLACES = { back: 'to', front: 'to the front of', overwrite: 'over the item in' };

const isTaken = (trace: Trace, object: Id): boolean =>
  /(?:mutex|semaphore)$/.test(trace.kindOf(object) ?? '');
const timeOf = (trace: Trace, cycles: number): string =>
  formatDuration(cycles, trace.reset.settings.cpuClockHz);

/** Such as `, leaving 2`, for an object that counts. */
function leaving(trace: Trace, object: Id, level: number): string {
  return /mutex|binary/.test(trace.kindOf(object) ?? '') ? '' : `, which now holds ${formatCount(level)}`;
}

function waitOf({ reason, object, wakeTick }: RtosEvent<'taskBlocked'>, trace: Trace): string {
  const name = object === NO_ID ? 'an object' : trace.nameOf(object);
  const tick = `tick ${formatCount(wakeTick ?? 0)}`;
  if (reason === 'delay' || reason === 'period')
    return wakeTick === undefined ? 'sleeps for ever' : `sleeps until ${tick}`;
  const what = {
    send: `for room in ${name}`,
    receive: isTaken(trace, object) ? `to take ${name}` : `to receive from ${name}`,
    bits: `for bits of ${name}`,
    notification: 'for a notification',
    timers: 'for a timer or a command',
  }[reason];
  return `waits ${what}${wakeTick === undefined ? '' : `, until ${tick} at most`}`;
}

function levelOf({ object, level }: RtosEvent<'levelChanged'>, trace: Trace): string {
  const [name, kind = ''] = [trace.nameOf(object), trace.kindOf(object)];
  if (kind === 'timer') return `${level ? 'starts' : 'stops'} timer ${name}`;
  if (kind === 'event-group') return `leaves the bits of ${name} at ${formatHex(level, 2)}`;
  return `leaves ${kind.endsWith('buffer') ? counted(level, 'byte') : formatCount(level)} in ${name}`;
}

const WORDING: Wording = {
  reset: ({ port }) => `starts from reset, on ${port}`,
  schedulerStarted: () => 'starts the scheduler',
  schedulerEnded: () => 'ends the scheduler',
  faulted: ({ finding }) => `stops with ${finding.code}: ${finding.message}`,
  warned: ({ finding }) => `is warned of ${finding.code}: ${finding.message}`,
  stopped: ({ reason }) =>
    reason === 'finished'
      ? 'ends the run'
      : `is running as the run is ${reason === 'paused' ? 'paused' : 'stopped'}`,
  callArguments: ({ values }) => `passes ${values.join(', ')}`,
  maskChanged: ({ level, global }) =>
    global
      ? 'masks all interrupts'
      : level
        ? `masks interrupts from ${formatPriority(level)}`
        : 'unmasks interrupts',
  suspensionChanged: ({ depth }) =>
    depth ? `suspends the scheduler${depth > 1 ? `, ${depth} deep` : ''}` : 'resumes the scheduler',
  tick: ({ tickCount }) => `counts tick ${formatCount(tickCount)}`,
  ticksPended: ({ pendedTicks }) =>
    `holds back ${counted(pendedTicks, 'tick')}, as the scheduler is suspended`,
  ticksSkipped: ({ count, tickCount }) =>
    `runs through ${counted(count, 'quiet tick')}, to tick ${formatCount(tickCount)}`,

  taskCreated: ({ name, priority, stack }) =>
    `creates task ${name}, with priority ${priority} and ${formatBytes(stack.size)} of stack`,
  taskReady: ({ task, cause }, trace) => WAKES[cause](trace.nameOf(task)),
  taskWakePending: ({ task }, trace) => `wakes ${trace.nameOf(task)}, once the scheduler is resumed`,
  taskBlocked: waitOf,
  taskSuspended: ({ task }, trace) => `suspends ${trace.nameOf(task)}`,
  taskDeleted: ({ task }, trace) => `deletes task ${trace.nameOf(task)}`,
  taskRemoved: ({ task }, trace) => `cleans up after ${trace.nameOf(task)}`,
  taskSwitched: ({ task }, trace) => `switches to ${trace.nameOf(task)}`,
  priorityChanged: ({ task, priority, cause }, trace) =>
    ({
      set: `sets the priority of ${trace.nameOf(task)} to ${priority}`,
      inherited: `lends ${trace.nameOf(task)} priority ${priority}`,
      disinherited: `drops ${trace.nameOf(task)} back to priority ${priority}`,
    })[cause],
  periodEnded: ({ releaseTick, late }) =>
    `ends a job, and the next ${late ? 'was already' : 'is'} due at tick ${formatCount(releaseTick)}`,
  stackChanged: ({ task, headroomBytes }, trace) =>
    `has ${formatBytes(headroomBytes)} to spare on the stack of ${trace.nameOf(task)}`,
  taskNotified: ({ task, value, accepted }, trace) =>
    accepted
      ? `notifies ${trace.nameOf(task)}, whose value is now ${value}`
      : `cannot notify ${trace.nameOf(task)}, which has yet to take the last value`,
  switchRequested: () => 'asks for a task switch',
  roundedToZero: ({ milliseconds }) => `turns ${milliseconds} ms into 0 ticks`,

  objectCreated: ({ kind, name }) => `creates ${kind.replace('-', ' ')} ${name}`,
  objectDeleted: ({ object }, trace) => `deletes ${trace.nameOf(object)}`,
  sent: ({ object, level, position, item = 'an item' }, trace) =>
    `${isTaken(trace, object) ? 'gives' : `sends ${item} ${PLACES[position]}`} ${trace.nameOf(object)}${leaving(trace, object, level)}`,
  received: ({ object, level }, trace) =>
    `${isTaken(trace, object) ? 'takes' : 'receives from'} ${trace.nameOf(object)}${leaving(trace, object, level)}`,
  sendFailed: ({ object }, trace) =>
    isTaken(trace, object)
      ? `cannot give ${trace.nameOf(object)}, which is given already`
      : `finds no room in ${trace.nameOf(object)}`,
  levelChanged: levelOf,
  bitsSet: ({ object, bits }, trace) => `sets bits ${formatHex(bits, 2)} of ${trace.nameOf(object)}`,
  holderChanged: ({ object, holder }, trace) =>
    holder === NO_ID
      ? `leaves ${trace.nameOf(object)} free`
      : `makes ${trace.nameOf(holder)} the holder of ${trace.nameOf(object)}`,
  lockChanged: ({ object, locked }, trace) => `${locked ? 'locks' : 'unlocks'} ${trace.nameOf(object)}`,
  callbackStarted: ({ object }, trace) =>
    object === NO_ID ? 'calls a pended function' : `calls the callback of ${trace.nameOf(object)}`,
  callbackEnded: ({ object }, trace) =>
    `is back from ${object === NO_ID ? 'the pended function' : `the callback of ${trace.nameOf(object)}`}`,

  interruptConnected: ({ name, irq, priority }) =>
    `connects ${name} to IRQ ${irq}, with priority ${formatPriority(priority)}`,
  interruptAttached: ({ interrupt }, trace) => `gives ${trace.nameOf(interrupt)} a source`,
  interruptConfigured: ({ interrupt, enabled, priority }, trace) =>
    `leaves ${trace.nameOf(interrupt)} ${enabled ? 'enabled' : 'disabled'}, with priority ${formatPriority(priority)}`,
  interruptPended: ({ interrupt }, trace) => `is running as ${trace.nameOf(interrupt)} becomes pending`,
  interruptLost: ({ interrupt }, trace) =>
    `is running as ${trace.nameOf(interrupt)} comes again while pending, and is lost`,
  interruptCleared: ({ interrupt }, trace) => `clears the pending ${trace.nameOf(interrupt)}`,
  interruptEntered: ({ interrupt }, trace) => `is interrupted by ${trace.nameOf(interrupt)}`,
  interruptExited: () => 'returns',

  heapCreated: ({ name }) => `sets up ${name}`,
  allocated: ({ allocation: { requestedBytes, pointer, purpose } }) =>
    `allocates ${formatBytes(requestedBytes)} at ${formatHex(pointer)}${purpose && `, for the ${purpose}`}`,
  allocationFailed: ({ requestedBytes, purpose }) =>
    `cannot allocate ${formatBytes(requestedBytes)}${purpose && ` for the ${purpose}`}`,
  freed: ({ pointer }) => `frees ${formatHex(pointer)}`,
  heapCleared: () => 'clears the heap',

  firmwareLoaded: ({ core, kernel }) =>
    `is firmware for a ${core}, on ${kernel === 'own' ? 'its own' : "the model's"} kernel`,
  printed: ({ text }) => `prints "${text}"`,
  assumed: ({ text }) => `goes on, assuming: ${text}`,
  sleepChanged: ({ asleep }) => (asleep ? 'goes to sleep' : 'wakes from sleep'),
  spun: ({ cycles }, trace) => `spins in a loop for ${timeOf(trace, cycles)}`,
  varied: ({ what, name, cycles }, trace) =>
    ({
      arrival: `is running as the replay moves ${name} ${timeOf(trace, cycles)} later`,
      work: `takes ${timeOf(trace, cycles)} longer in this replay`,
      tick: `has its first tick ${timeOf(trace, cycles)} sooner in this replay`,
    })[what],
  regionsChanged: ({ isEnabled, regions }) =>
    isEnabled ? `sets the MPU to ${counted(regions.length, 'region')}` : 'leaves the MPU off',
  arrayReserved: ({ name, size }) => `declares the array ${name}, of ${formatBytes(size)}`,
  memoryAccessed: ({ address, isWrite }) => `${isWrite ? 'writes' : 'reads'} ${formatHex(address)}`,
  notificationDropped: ({ object }, trace) => `loses a notification by waiting on ${trace.nameOf(object)}`,
  ticksOverflowed: ({ milliseconds, ticks }) =>
    `turns ${formatCount(milliseconds)} ms into only ${counted(ticks, 'tick')}`,
  messageRefused: ({ object, messageBytes, roomBytes }, trace) =>
    `has room for ${formatBytes(roomBytes)}, so leaves a message of ${formatBytes(messageBytes)} in ${trace.nameOf(object)}`,
  raceWindow: ({ length }) => `could be interrupted in mid-update, for ${counted(length, 'cycle')}`,
  allowed: ({ rule }) => `allows ${rule}`,
  valueLogged: ({ name, value }) => `sets ${name} to ${formatValue(value)}`,
  marked: ({ name }) => `marks ${name}`,
  intervalStarted: ({ name }) => `starts ${name}`,
  intervalEnded: ({ name }) => `ends ${name}`,
};

/** An event that has no wording is shown by its fields. */
export function wordingOf(event: RtosEvent, trace: Trace): string {
  const word = WORDING[event.type] as ((event: RtosEvent, trace: Trace) => string) | undefined;
  if (word) return word(event, trace);
  const { subject, details } = describeEvent(event, (id) => trace.nameOf(id));
  return [event.type, subject, details].filter(Boolean).join(' ');
}
