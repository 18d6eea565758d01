// A timeline is plain data, so a worker can post it. Times are cycles, and row `n` of a table is entry `n` of each column.
import type {
  Cycles,
  Handler,
  Id,
  ObjectKind,
  RtosEvent,
  TaskState,
  WaitReason,
  WakeCause,
} from '@rtos/core';

/** What the numbers in `TaskSpans.state` stand for. */
export const TASK_STATES = [
  'running',
  'ready',
  'blocked',
  'suspended',
  'deleted',
] as const satisfies TaskState[];

/** What the numbers in `TaskSpans.reason` stand for. */
export const WAIT_REASONS = [
  undefined,
  'delay',
  'period',
  'send',
  'receive',
  'bits',
  'notification',
  'timers',
] as const satisfies (WaitReason | undefined)[];

/** What the numbers in `Wakes.cause` stand for. */
export const WAKE_CAUSES = ['signalled', 'resumed', 'aborted'] as const satisfies WakeCause[];

/** What the numbers in `CpuSpans.activity` stand for. A loop is spinning if it only waits or counts. */
export const ACTIVITIES = ['working', 'spinning', 'asleep'] as const;

/** Stretches of time, in order, that do not overlap. One that is still open ends with the trace. */
export interface Spans {
  readonly length: number;
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The index in the trace of the event that began each. */
  readonly event: Uint32Array;
}

/** A task's life without gaps. Only `running` spans can have no length, as the kernel's own code takes no time. */
export interface TaskSpans extends Spans {
  /** An index into `TASK_STATES`. A task stays `running` under a handler. */
  readonly state: Uint8Array;
  /** An index into `WAIT_REASONS`, which is 0 unless it is blocked. */
  readonly reason: Uint8Array;
  /** What it is blocked on, or `NO_ID`. */
  readonly object: Uint32Array;
  /** Above `basePriority` while it has inherited one. */
  readonly priority: Uint16Array;
  readonly basePriority: Uint16Array;
}

export interface TaskLane {
  readonly id: Id;
  readonly name: string;
  /** `main` runs before the scheduler starts and after it ends, and has no spans in between. */
  readonly role: RtosEvent<'taskCreated'>['role'] | 'main';
  /** Its own, when it first appears. */
  readonly priority: number;
  readonly spans: TaskSpans;
}

/** From entry to exit, with any handlers that nest inside. They may have no length. */
export interface InterruptSpans extends Spans {
  /** How many handlers it interrupted. */
  readonly depth: Uint16Array;
  /** When it became pending. */
  readonly pendedAt: Float64Array;
  /** Above 1 for that many ticks of no length, evenly spaced from `start` to `end`. */
  readonly count: Float64Array;
}

export interface Instants {
  readonly length: number;
  readonly at: Float64Array;
  readonly event: Uint32Array;
}

export interface InterruptLane {
  readonly id: Id;
  readonly name: string;
  readonly role: Handler['role'];
  readonly irq: number;
  /** The last that it was given. */
  readonly priority: number;
  readonly spans: InterruptSpans;
  /** It came due while it was still pending. */
  readonly lost: Instants;
}

/** Who had the processor: the innermost handler, or else the thread. They have no gaps, and all have a length. */
export interface CpuSpans extends Spans {
  readonly actor: Uint32Array;
  /** The cycles before each span that were busy. */
  readonly busyBefore: Float64Array;
  /** 0 for the idle task and for sleep, or else 1. */
  readonly busy: Uint8Array;
  /** An index into `ACTIVITIES`. */
  readonly activity: Uint8Array;
}

export interface MaskSpans extends Spans {
  /** See `Mask`. */
  readonly level: Uint16Array;
  readonly global: Uint8Array;
}

/** One task or handler waking a task, at `at`. A timeout is no one's doing, and is not here. */
export interface Wakes extends Instants {
  readonly from: Uint32Array;
  readonly to: Uint32Array;
  /** What the task waited on, or `NO_ID`. */
  readonly object: Uint32Array;
  /** An index into `WAKE_CAUSES`. */
  readonly cause: Uint8Array;
  /** When `from` acted. That is before `at` if a handler found the queue locked. */
  readonly sentAt: Float64Array;
  /** When the task next ran, or NaN if it never did. */
  readonly ranAt: Float64Array;
}

/** A value that holds from each point to the next. Several points may share a time. */
export interface Series extends Instants {
  readonly value: Float64Array;
}

export interface ObjectTrack {
  readonly id: Id;
  readonly name: string;
  readonly kind: ObjectKind;
  readonly capacity: number;
  /** `ObjectSnapshot.level`: a queue's depth, for one. */
  readonly level: Series;
  readonly deletedAt: Cycles | undefined;
}

export interface HeapTracks {
  readonly name: string;
  readonly totalBytes: number;
  readonly freeBytes: Series;
  readonly largestFreeBytes: Series;
  /** The share of the free bytes that lie outside the largest free block, from 0 to 1. */
  readonly fragmentation: Series;
}

/** What passed one way between two of the tasks, interrupts and objects, over the whole run. */
export interface Link {
  readonly from: Id;
  readonly to: Id;
  /** `send` leads to an object, and is also a give or a setting of bits. `receive` leads from one, and is also a take. */
  readonly kind: 'send' | 'receive' | 'notify' | 'resume';
  readonly count: number;
  /** How often the task had to wait, and how often another then woke it. */
  readonly waits: number;
  readonly wakes: number;
  /** Sends that found no room. */
  readonly failures: number;
  /** The index in the trace of the first. */
  readonly event: number;
}

/** What firmware printed. A line has the time of its first character. */
export interface ConsoleLines extends Instants {
  readonly actor: Uint32Array;
  readonly text: readonly string[];
}

export interface Timeline {
  readonly start: Cycles;
  readonly end: Cycles;
  readonly cpuClockHz: number;
  /** `main` first, and then in order of creation. */
  readonly tasks: readonly TaskLane[];
  readonly interrupts: readonly InterruptLane[];
  readonly cpu: CpuSpans;
  /** The busy share of each of up to a thousand equal windows, from 0 to 1. `cpuLoadBetween` serves any other. */
  readonly cpuLoad: Series;
  /** Stretches with interrupts held off. Those of no length are left out, as in `schedulerSuspended`. */
  readonly masked: MaskSpans;
  readonly schedulerSuspended: Spans;
  readonly wakes: Wakes;
  readonly objects: readonly ObjectTrack[];
  readonly heap: HeapTracks | undefined;
  readonly links: readonly Link[];
  /** Where a replay differs from a run in which nothing varies. */
  readonly variations: readonly RtosEvent<'varied'>[];
  /** There for compiled firmware, which alone has a console and assumptions about its board. */
  readonly firmware: RtosEvent<'firmwareLoaded'> | undefined;
  readonly console: ConsoleLines;
  readonly assumptions: Instants;
  /** Each `regionsChanged` event. */
  readonly regionChanges: Instants;
  readonly arrays: readonly RtosEvent<'arrayReserved'>[];
  /** What the design logged, and the variables that were watched. */
  readonly values: readonly { readonly name: string; readonly series: Series }[];
  readonly marks: readonly { readonly name: string; readonly instants: Instants }[];
  /** A name comes again for intervals that overlap. */
  readonly intervals: readonly { readonly name: string; readonly spans: Spans }[];
}
