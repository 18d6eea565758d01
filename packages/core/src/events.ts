import type { Address, Region } from '@rtos/memory';
import type { Assumption } from './assumption';
import type { Costs } from './costs';
import type { Finding, SourceLocation } from './findings';
import type { Layout } from './layout';
import type { ProtectedRegion } from './protection';
import type { Settings } from './settings';
import type { Allocation, HandlerRole, Id, Mask, ObjectKind, StackSnapshot, WaitReason } from './state';
import type { Cycles, Ticks } from './units';

/** Where a call may be made: in tasks and `main`, in handlers too (`FromISR`), or anywhere as it is no kernel call. */
export type CallScope = 'task' | 'isr' | 'any';

/** `timeout` also ends a delay. `signalled` means that an object or a notification woke the task. */
export type WakeCause = 'created' | 'timeout' | 'signalled' | 'resumed' | 'aborted';

/**
 * The fields of each event, beside `type` and `at`.
 *
 * Whoever is running caused the event: the innermost handler that has entered and not exited, or else the task of the
 * last `taskSwitched`, or else `main`. A field named `before` gives a place in a list: just before that task, or last
 * if it is `NO_ID`.
 */
interface EventFields {
  /** The first event of every run. */
  reset: {
    port: string;
    layout: Layout;
    settings: Settings;
    costs: Costs;
    tickPeriod: Cycles;
    /** There if advice is to be given in TypeScript's names, and not C's. */
    language?: 'typescript';
  };
  schedulerStarted: unknown;
  /** `main` is the thread again. */
  schedulerEnded: unknown;
  /** The run has stopped for good. */
  faulted: { finding: Finding };
  /** A stretch of running is over. It can go on after `paused`, and cannot after the others. */
  stopped: { reason: 'paused' | 'finished' | 'faulted' };

  /** `name` is the C name, or `work`. `object` is what the call acts on, or `NO_ID`. */
  callStarted: { name: string; scope: CallScope; object: Id; source?: SourceLocation };
  /** Follows `callStarted`: the values that C would pass, without the object and the pointers for results. */
  callArguments: { values: readonly (number | string)[] };
  /** `result` is there when it is a number, a truth value (0 or 1) or a handle (its address). */
  callReturned: { name: string; result?: number };

  /**
   * Changes of mask, suspension and lock that a kernel call undoes before any time passes, or anything else runs, are
   * left out.
   */
  maskChanged: Mask;
  suspensionChanged: { depth: number };
  /** What the MPU applies from now on. With `hasBackground`, privileged code may also reach what no region covers. */
  regionsChanged: { isEnabled: boolean; hasBackground: boolean; regions: readonly ProtectedRegion[] };
  /** A design has declared a static array. */
  arrayReserved: { name: string; address: Address; size: number };

  /** A tick was counted, perhaps late. When `tickCount` is 0, the delayed and overflow lists have changed places. */
  tick: { tickCount: Ticks; pendedTicks: Ticks };
  /** The number of ticks that wait for the scheduler to be resumed has risen. */
  ticksPended: { pendedTicks: Ticks };
  /** Ticks that did nothing but count, `period` apart, the last at `at`. They have no other events and never wrap. */
  ticksSkipped: { count: number; period: Cycles; tickCount: Ticks };

  /** `taskReady` follows. */
  taskCreated: {
    task: Id;
    name: string;
    address: Address;
    role: 'application' | 'idle' | 'timers';
    priority: number;
    stack: StackSnapshot;
    /** The longest that it may take from becoming ready to waiting again. */
    deadline?: Cycles;
    source?: SourceLocation;
  };
  /** It left any state list and wait list, and joined the ready list of its priority. */
  taskReady: { task: Id; cause: WakeCause; before: Id };
  /** It was woken while the scheduler is suspended: it left its wait list and joined the end of the pending-ready list. */
  taskWakePending: { task: Id; cause: WakeCause };
  /** It left its state list. With no `wakeTick` it is on the suspended list and waits for ever. */
  taskBlocked: {
    task: Id;
    reason: WaitReason;
    object: Id;
    list: 'delayed' | 'overflow' | 'suspended';
    before: Id;
    wakeTick?: Ticks;
    /** There if it joined one of the object's wait lists: the senders' for `send`, or else the receivers'. */
    beforeWaiter?: Id;
  };
  /** It left any state list and wait list, and joined the end of the suspended list. */
  taskSuspended: { task: Id };
  /** It left any state list and wait list. If `deferred`, it joined the end of the terminating list. */
  taskDeleted: { task: Id; deferred: boolean };
  /** The kernel has forgotten it. Its memory is freed next. */
  taskRemoved: { task: Id };
  taskSwitched: { task: Id };
  /** `before` is there if it moved to the ready list of its priority. */
  priorityChanged: {
    task: Id;
    priority: number;
    basePriority: number;
    cause: 'set' | 'inherited' | 'disinherited';
    before?: Id;
  };
  /** A delay-until began. `releaseTick` is when the next job is due; if `late`, that has come and it does not wait. */
  periodEnded: { task: Id; period: Ticks; releaseTick: Ticks; late: boolean };
  stackChanged: { task: Id; usedBytes: number; headroomBytes: number; contextAddress: Address };
  /** Not `accepted` when it was not to overwrite a value that the task has yet to take. */
  taskNotified: { task: Id; index: number; value: number; accepted: boolean };
  /** A wait on a stream buffer began by clearing a notification that was pending. */
  notificationDropped: { task: Id; index: number; object: Id };
  /** A handler asked for a switch (`portYIELD_FROM_ISR` with a true flag), or any call did before the scheduler started. */
  switchRequested: unknown;
  /** `pdMS_TO_TICKS` turned a time above zero into no ticks. */
  roundedToZero: { milliseconds: number; source?: SourceLocation };
  /** The result of `pdMS_TO_TICKS` did not fit the tick type, and was cut to `ticks`. */
  ticksOverflowed: { milliseconds: number; ticks: Ticks; source?: SourceLocation };
  /** A design, not compiled code, reads or writes memory by its address. */
  memoryAccessed: { address: Address; isWrite: boolean };

  /** `role` is `timer-commands` for the timer task's queue. */
  objectCreated: {
    object: Id;
    kind: ObjectKind;
    name: string;
    address: Address;
    capacity: number;
    level: number;
    role?: 'timer-commands';
    source?: SourceLocation;
  };
  objectDeleted: { object: Id };
  /** To a queue, a set or a semaphore. `item` is short text, there for queues and sets. */
  sent: { object: Id; level: number; position: 'back' | 'front' | 'overwrite'; item?: string };
  /** The first item was taken from a queue or a set, or a semaphore was taken. */
  received: { object: Id; level: number };
  /** A send or give found no room, at once or after its wait. For a buffer: not all the bytes were written. */
  sendFailed: { object: Id };
  /** Any other change of level. A queue or a set has been emptied. */
  levelChanged: { object: Id; level: number };
  /** Bits are about to be set in an event group, whether or not they are set already. */
  bitsSet: { object: Id; bits: number };
  /** A receive left the first message in a message buffer, as it had too little room for it. */
  messageRefused: { object: Id; messageBytes: number; roomBytes: number };
  holderChanged: { object: Id; holder: Id };
  lockChanged: { object: Id; locked: boolean; sends: number; receives: number };
  /**
   * The timer task runs a timer's callback, or a pended function if `object` is `NO_ID`. A timer expired at `dueTick`,
   * and has `timerId` as its `pvTimerID`, if that is a number.
   */
  callbackStarted: { object: Id; dueTick?: Ticks; timerId?: number };
  callbackEnded: { object: Id };

  /** The line is enabled, and neither pending nor active. */
  interruptConnected: { interrupt: Id; name: string; role: HandlerRole; irq: number; priority: number };
  /** The design has a source for the line. Follows `interruptConnected`. */
  interruptAttached: { interrupt: Id; jitter: Cycles; source?: SourceLocation };
  interruptConfigured: { interrupt: Id; enabled: boolean; priority: number };
  interruptPended: { interrupt: Id };
  /** It came due while it was still pending. Never said of the handler that switches tasks. */
  interruptLost: { interrupt: Id };
  interruptCleared: { interrupt: Id };
  /** It is active, and no longer pending. */
  interruptEntered: { interrupt: Id };
  interruptExited: { interrupt: Id };

  /** `freeBlocks` is always the whole free list, in the order that it is searched. */
  heapCreated: { name: string; regions: readonly Region[]; freeBlocks: readonly Region[] };
  allocated: { allocation: Allocation; freeBlocks: readonly Region[] };
  /** `neededBytes` includes the header and padding. */
  allocationFailed: {
    requestedBytes: number;
    neededBytes: number;
    purpose: string;
    freeBlocks: readonly Region[];
  };
  freed: { pointer: Address; freeBlocks: readonly Region[] };
  /** `vPortInitialiseBlocks` forgot every allocation. */
  heapCleared: { freeBlocks: readonly Region[] };

  /** Follows `reset` for compiled firmware. Under `own`, only what a debugger could see has events. */
  firmwareLoaded: { kernel: 'model' | 'own'; core: string };
  /** The firmware wrote to its console. */
  printed: { text: string };
  /** A guess stood in for the board. Said once of each place. */
  assumed: Omit<Assumption, 'at'>;
  /** Only while exploring: for `length` cycles after `from`, an interrupt would have split two accesses to shared memory. */
  raceWindow: { place: string; from: Cycles; length: Cycles };
  /** The core began or ended a WFI or WFE. */
  sleepChanged: { asleep: boolean };
  /** For `cycles` from now, the core goes round a loop that only waits or counts. */
  spun: { cycles: Cycles };

  /**
   * A replay chose `cycles` where an ordinary run chooses 0. The interrupt `name` comes that much after `from`, the work
   * that `name` starts then takes that much longer, or the first tick comes that much sooner.
   */
  varied: { what: 'arrival' | 'work' | 'tick'; name: string; from: Cycles; cycles: Cycles };
  /** The design logged a value, or a variable that is watched has changed. It holds until the next of that name. */
  valueLogged: { name: string; value: number };
  /** A moment that the design named. */
  marked: { name: string; source?: SourceLocation };
  intervalStarted: { name: string; source?: SourceLocation };
  /** It ends the open interval of that name that the running code started, or else the oldest, or else nothing. */
  intervalEnded: { name: string };
  /** The model noticed a mistake that no other event shows. The run goes on. */
  warned: { finding: Finding };
  /** The design accepts the warnings that `rule` matches. Follows `reset`. */
  allowed: { rule: string };
  /** A scenario is about to create an object statically, in the buffer of this name. */
  bufferNamed: { name: string };
  /** By a scenario's text, only these tasks can give the semaphore of this name, or receive from the queue. */
  usersDeclared: { name: string; use: 'give' | 'receive'; tasks: readonly string[] };
}

export type EventType = keyof EventFields;

/** All that can be observed, as plain data. `RtosEvent<'tick'>` is one kind. */
export type RtosEvent<Type extends EventType = EventType> = {
  [Each in Type]: { readonly type: Each; readonly at: Cycles } & Readonly<EventFields[Each] & object>;
}[Type];

/** A function for each event that has a subscriber. `emit.tick?.({ … })` builds nothing when there is none. */
export type Emitters = { readonly [Type in EventType]: ((event: RtosEvent<Type>) => void) | undefined };

/** The emitters of a system that no one watches. */
export function silentEmitters(): Record<EventType, undefined> {
  // Written out, so that the object has fixed fields and looking for a subscriber costs next to nothing.
  return {
    reset: undefined,
    schedulerStarted: undefined,
    schedulerEnded: undefined,
    faulted: undefined,
    stopped: undefined,
    callStarted: undefined,
    callArguments: undefined,
    callReturned: undefined,
    maskChanged: undefined,
    suspensionChanged: undefined,
    regionsChanged: undefined,
    arrayReserved: undefined,
    tick: undefined,
    ticksPended: undefined,
    ticksSkipped: undefined,
    taskCreated: undefined,
    taskReady: undefined,
    taskWakePending: undefined,
    taskBlocked: undefined,
    taskSuspended: undefined,
    taskDeleted: undefined,
    taskRemoved: undefined,
    taskSwitched: undefined,
    priorityChanged: undefined,
    periodEnded: undefined,
    stackChanged: undefined,
    taskNotified: undefined,
    notificationDropped: undefined,
    switchRequested: undefined,
    roundedToZero: undefined,
    ticksOverflowed: undefined,
    memoryAccessed: undefined,
    objectCreated: undefined,
    objectDeleted: undefined,
    sent: undefined,
    received: undefined,
    sendFailed: undefined,
    levelChanged: undefined,
    bitsSet: undefined,
    messageRefused: undefined,
    holderChanged: undefined,
    lockChanged: undefined,
    callbackStarted: undefined,
    callbackEnded: undefined,
    interruptConnected: undefined,
    interruptAttached: undefined,
    interruptConfigured: undefined,
    interruptPended: undefined,
    interruptLost: undefined,
    interruptCleared: undefined,
    interruptEntered: undefined,
    interruptExited: undefined,
    heapCreated: undefined,
    allocated: undefined,
    allocationFailed: undefined,
    freed: undefined,
    heapCleared: undefined,
    firmwareLoaded: undefined,
    printed: undefined,
    assumed: undefined,
    raceWindow: undefined,
    sleepChanged: undefined,
    spun: undefined,
    varied: undefined,
    valueLogged: undefined,
    marked: undefined,
    intervalStarted: undefined,
    intervalEnded: undefined,
    warned: undefined,
    allowed: undefined,
    bufferNamed: undefined,
    usersDeclared: undefined,
  };
}

export const EVENT_TYPES: readonly EventType[] = Object.keys(silentEmitters()) as EventType[];
