import type { Address, Region } from '@rtos/memory';
import type { Cycles, Ticks } from './units';

/** Names a task, an interrupt or an object for the whole run. Unlike an address, it is never used again. */
export type Id = number;

export const NO_ID: Id = 0;
/** The code that runs from reset. */
export const MAIN_ID: Id = 1;

export type TaskState = 'running' | 'ready' | 'blocked' | 'suspended' | 'deleted';

export type ObjectKind =
  | 'queue'
  | 'queue-set'
  | 'binary-semaphore'
  | 'counting-semaphore'
  | 'mutex'
  | 'recursive-mutex'
  | 'event-group'
  | 'timer'
  | 'stream-buffer'
  | 'batching-buffer'
  | 'message-buffer'
  | 'co-routine';

/**
 * Why a task waits. `receive` covers a peek, a take and a read from a stream buffer. `period` is a delay-until,
 * and `timers` is the timer task's own wait.
 */
export type WaitReason = 'delay' | 'period' | 'send' | 'receive' | 'bits' | 'notification' | 'timers';

/** The tick and devices pay the entry and exit costs. A handler that switches tasks or starts the first does not. */
export type HandlerRole = 'device' | 'tick' | 'switch' | 'start';

/** What holds interrupts off. */
export interface Mask {
  /** Priorities from this value up are held off, and 0 holds none: BASEPRI. */
  readonly level: number;
  /** All interrupts are held off: PRIMASK. */
  readonly global: boolean;
  /** Open critical sections. */
  readonly nesting: number;
}

/** One register of a saved context. */
export interface ContextWord {
  readonly register: string;
  readonly value: number;
  readonly size: number;
}

export interface StackSnapshot extends Region {
  /** As the task declared. */
  readonly usedBytes: number;
  /** The fewest bytes that were ever spare, allowing for a saved context. */
  readonly headroomBytes: number;
  /** Where `context` lies while the task is not running. */
  readonly contextAddress: Address;
  readonly context: readonly ContextWord[];
}

export interface TaskSnapshot {
  readonly id: Id;
  readonly name: string;
  readonly address: Address;
  readonly state: TaskState;
  readonly priority: number;
  readonly basePriority: number;
  /** Present while the task is blocked. `object` is `NO_ID` for a delay or a notification. */
  readonly wait?: { readonly reason: WaitReason; readonly object: Id; readonly wakeTick?: Ticks };
  readonly stack: StackSnapshot;
}

export interface ObjectSnapshot {
  readonly id: Id;
  readonly kind: ObjectKind;
  readonly name: string;
  readonly address: Address;
  /** The most that `level` can be. 0 for an event group, a timer and a co-routine. */
  readonly capacity: number;
  /** Items in a queue, a semaphore's count, bytes in a buffer, a group's bits, or 1 for an active timer. */
  readonly level: number;
  /** A queue's or a set's items as short text, the next to be received first. */
  readonly items: readonly string[];
  /** The task that holds a mutex, or `NO_ID`. */
  readonly holder: Id;
  /** While a queue is locked: how many wake-ups interrupts have put off. */
  readonly lock?: { readonly sends: number; readonly receives: number };
  /** The tasks on its wait lists, in list order. A stream buffer has none: its tasks wait for a notification. */
  readonly senders: readonly Id[];
  readonly receivers: readonly Id[];
}

export interface InterruptSnapshot {
  readonly id: Id;
  readonly name: string;
  /** Negative for the core's own exceptions. */
  readonly irq: number;
  readonly priority: number;
  readonly enabled: boolean;
  readonly pending: boolean;
  readonly active: boolean;
}

export interface Allocation extends Region {
  /** The address that the caller got. The region is the whole block. */
  readonly pointer: Address;
  readonly requestedBytes: number;
  /** Who allocated it. */
  readonly by: Id;
  /** Such as `stack of "parser"`. Empty for the design's own allocations. */
  readonly purpose: string;
}

export interface HeapSnapshot {
  readonly name: string;
  readonly regions: readonly Region[];
  /** In address order. */
  readonly allocations: readonly Allocation[];
  /** In the order that they are searched. */
  readonly freeBlocks: readonly Region[];
}

/** The scheduler's lists of tasks, each from its head. */
export interface TaskLists {
  /** By priority. */
  readonly ready: readonly (readonly Id[])[];
  readonly delayed: readonly Id[];
  readonly overflow: readonly Id[];
  readonly pendingReady: readonly Id[];
  readonly suspended: readonly Id[];
  readonly terminating: readonly Id[];
}

/** A whole system at one instant, as plain data. */
export interface SystemState {
  readonly at: Cycles;
  readonly tickCount: Ticks;
  readonly pendedTicks: Ticks;
  /** Open `vTaskSuspendAll` calls. */
  readonly schedulerSuspension: number;
  /** The task that the scheduler chose last. `MAIN_ID` while the scheduler is not started. */
  readonly thread: Id;
  /** The handlers in progress, the innermost last. */
  readonly handlers: readonly Id[];
  readonly mask: Mask;
  /** In order of id, until they are freed. */
  readonly tasks: readonly TaskSnapshot[];
  readonly lists: TaskLists;
  /** In order of id, until they are deleted. */
  readonly objects: readonly ObjectSnapshot[];
  readonly interrupts: readonly InterruptSnapshot[];
  readonly heap?: HeapSnapshot;
}
