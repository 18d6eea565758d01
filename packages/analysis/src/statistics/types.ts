import type { Actor, Cycles, Handler, Id, ObjectKind, RtosEvent, SourceLocation } from '@rtos/core';

/** `from` and `to` are the least and the greatest sample in it, and lie within about 3% of each other. */
export interface HistogramBin {
  readonly from: Cycles;
  readonly to: Cycles;
  readonly count: number;
}

/** A set of measured times. Where nothing was measured, the whole distribution is left out. */
export interface Distribution {
  readonly count: number;
  readonly min: Cycles;
  readonly mean: number;
  /** A real sample: the 99th percentile, or one at most about 3% above it. */
  readonly p99: Cycles;
  readonly max: Cycles;
  /** When the first stretch of `max` cycles began. */
  readonly maxAt: Cycles;
  /** In rising order, with no empty bins. */
  readonly histogram: readonly HistogramBin[];
}

/** A task or object that is deleted and made again under the same name keeps its row. */
export interface Row {
  /** Of the latest instance. */
  readonly id: Id;
  readonly name: string;
  readonly instances: number;
}

export interface TaskStatistics extends Row {
  readonly role: RtosEvent<'taskCreated'>['role'];
  /** Its own, as last set. Missing if a trace never told it. */
  readonly priority?: number;
  /** From 0 to 1. */
  readonly cpuShare: number;
  /** Time under an interrupt counts as `ready`. */
  readonly cyclesIn: Readonly<Record<'running' | 'ready' | 'blocked' | 'suspended', Cycles>>;
  /** Times that it was switched out while it had more to do and had not yielded. */
  readonly preemptions: number;
  /** The processor time of each job. `maxAt` is the job's release. */
  readonly execution?: Distribution;
  /** From each job's release to its completion. */
  readonly response?: Distribution;
  /** To each job's completion from the interrupt or timer that it goes back to, in a design with deadlines. */
  readonly endToEnd?: Distribution;
  /** How long ago the job that it is in was released. */
  readonly unfinishedJobCycles?: Cycles;
  readonly deadline?: Cycles;
  /** That of its last delay-until. */
  readonly period?: Cycles;
  /** How far the time from the start of one periodic job to the next was off the period. */
  readonly jitter?: Distribution;
  /** Unless the task `declared` its use, the headroom allows only for a saved context. */
  readonly stack?: { readonly sizeBytes: number; readonly headroomBytes: number; readonly declared: boolean };
}

export interface InterruptStatistics {
  readonly id: Id;
  readonly name: string;
  readonly role: Handler['role'];
  readonly priority?: number;
  readonly count: number;
  /** Times that it came due while still pending. */
  readonly lost: number;
  readonly cpuShare: number;
  /** From coming due to the first cycle of its own code. */
  readonly latency?: Distribution;
  /** From entry to exit, with any handlers that nested in it. */
  readonly duration?: Distribution;
  /** From coming due until a task that it woke runs, itself or through the timer task. */
  readonly wakeDelay?: Distribution;
}

/** Of a queue, a set, a semaphore or a buffer. A buffer's levels are in bytes. */
export interface QueueStatistics extends Row {
  readonly kind: ObjectKind;
  readonly capacity: number;
  readonly peakLevel: number;
  readonly peakAt: Cycles;
  readonly sends: number;
  readonly failedSends: number;
}

export interface MutexStatistics extends Row {
  readonly takes: number;
  readonly hold?: Distribution;
  /** Of the takes that had to wait, whether or not they got it in the end. */
  readonly wait?: Distribution;
}

export interface TimerStatistics extends Row {
  readonly callbacks: number;
  /** From each expiry to the start of its callback. */
  readonly latency?: Distribution;
  /** The processor time of each callback. */
  readonly execution?: Distribution;
}

export interface EventGroupStatistics extends Row {
  readonly sets: number;
  readonly timeouts: number;
  /** Of the calls that had to wait. */
  readonly wait?: Distribution;
}

/** Of a moment that the design marks. */
export interface MarkStatistics {
  readonly name: string;
  readonly count: number;
  /** From each to the next. */
  readonly spacing?: Distribution;
}

/** Of an interval that the design marks. */
export interface IntervalStatistics {
  readonly name: string;
  readonly duration?: Distribution;
  readonly unfinished: number;
}

/** Of a value that the design logs, or a variable that is watched. */
export interface ValueStatistics {
  readonly name: string;
  readonly count: number;
  readonly min: number;
  readonly mean: number;
  readonly max: number;
  readonly last: number;
}

/** A time for which interrupts were masked, or the scheduler was suspended. */
export interface Stretch {
  readonly at: Cycles;
  readonly cycles: Cycles;
  readonly who: Actor;
  /** The C name of the call that began it. Empty for the kernel's own handlers. */
  readonly call: string;
  readonly source?: SourceLocation;
}

export interface HeapUsage {
  readonly name: string;
  readonly totalBytes: number;
  readonly freeBytes: number;
  readonly largestFreeBlockBytes: number;
  /** The low-water mark. */
  readonly minimumFreeBytes: number;
  readonly minimumFreeAt: Cycles;
  readonly allocations: number;
  readonly frees: number;
  readonly failures: number;
}

/** Plain data, with every time in cycles. */
export interface Statistics {
  readonly cpuClockHz?: number;
  /** The time that was observed. */
  readonly cycles: Cycles;
  /** The share of it that the idle task did not have, from 0 to 1. */
  readonly cpuLoad: number;
  readonly contextSwitches: number;
  readonly tasks: readonly TaskStatistics[];
  readonly interrupts: readonly InterruptStatistics[];
  readonly queues: readonly QueueStatistics[];
  readonly mutexes: readonly MutexStatistics[];
  readonly timers: readonly TimerStatistics[];
  readonly eventGroups: readonly EventGroupStatistics[];
  readonly marks: readonly MarkStatistics[];
  readonly intervals: readonly IntervalStatistics[];
  readonly values: readonly ValueStatistics[];
  /** These two count from the start of the scheduler. */
  readonly longestMasked?: Stretch;
  readonly longestSuspended?: Stretch;
  readonly heap?: HeapUsage;
}
