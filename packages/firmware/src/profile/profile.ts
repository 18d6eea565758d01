import type { Cycles, Id, SourceLocation } from '@rtos/core';

/** A function, and where it is defined. One that was inlined counts as part of its caller. */
export interface ProfiledFunction {
  readonly function: string;
  readonly source?: SourceLocation;
  readonly calls: number;
  readonly ownCycles: Cycles;
  /** With all that it called. Time in other tasks and in handlers is never counted. */
  readonly cycles: Cycles;
}

/** One box of a flame graph. */
export interface CallNode extends ProfiledFunction {
  /** The widest first. */
  readonly children: readonly CallNode[];
}

export interface FunctionProfile extends ProfiledFunction {
  /** `at` is when it began. One that has not `returned` may last longer still. */
  readonly longestCall: { readonly cycles: Cycles; readonly at: Cycles; readonly returned: boolean };
}

export interface StackFrame {
  readonly function: string;
  /** The line that it is at. */
  readonly source?: SourceLocation;
  readonly bytes: number;
}

/** A stack at its deepest. */
export interface StackProfile {
  readonly usedBytes: number;
  readonly at: Cycles;
  /** The outermost first. Their bytes add up to `usedBytes`. */
  readonly path: readonly StackFrame[];
  /** The next three are missing for a handler, which uses the main stack. */
  readonly sizeBytes?: number;
  /** What is left once a saved context, or for the main stack the worst nesting of handlers, is allowed for. */
  readonly headroomBytes?: number;
  /** What it needs, and a quarter more for what the run did not do. */
  readonly suggestedBytes?: number;
}

export interface MainStackProfile extends StackProfile {
  /** If each handler that ran were interrupted at its deepest by those that can. */
  readonly worstBytes: number;
}

/** `main`, a task or a handler. A task that is deleted and made again under one name has one. */
export interface ContextProfile {
  /** Of the latest instance. */
  readonly id: Id;
  readonly name: string;
  readonly kind: 'main' | 'task' | 'interrupt';
  readonly cycles: Cycles;
  readonly calls: readonly CallNode[];
  /** By own cycles, the most first. */
  readonly functions: readonly FunctionProfile[];
  readonly stack: StackProfile;
}

/** The innermost call that the user wrote, or else the innermost of all. */
export interface CodePlace {
  readonly function: string;
  readonly source?: SourceLocation;
}

/** The longest time for which one line had interrupts masked. Sleep does not count. */
export interface MaskedStretch {
  readonly cycles: Cycles;
  readonly at: Cycles;
  /** Of all the stretches that began there. */
  readonly count: number;
  readonly context: string;
  readonly from: CodePlace;
  /** Missing if they are masked still. */
  readonly to?: CodePlace;
}

/** What one line took from the heap, in whole blocks. */
export interface HeapSite extends CodePlace {
  readonly heap: 'FreeRTOS' | 'C library';
  readonly allocations: number;
  readonly failures: number;
  readonly peakBytes: number;
  readonly liveBytes: number;
}

export interface FileCoverage {
  readonly file: string;
  /** False for the C library, FreeRTOS and vendors' drivers. */
  readonly isUsers: boolean;
  /** Each line that has instructions. One with 0 cycles never ran. */
  readonly lines: readonly { readonly line: number; readonly cycles: Cycles }[];
  readonly functions: readonly { readonly function: string; readonly line: number; readonly calls: number }[];
}

/** Where a run's time and memory went, as plain data. */
export interface Profile {
  readonly cycles: Cycles;
  readonly cpuClockHz: number;
  /** The share of the time that the idle task did not have, from 0 to 1. Without one, the share that was not sleep. */
  readonly cpuLoad: number;
  readonly contexts: readonly ContextProfile[];
  readonly mainStack: MainStackProfile;
  /** The longest first. With a scheduler, they count from its start. */
  readonly masked: readonly MaskedStretch[];
  /** The most that FreeRTOS's heap had given out at once. */
  readonly peakHeapBytes: number;
  /** The largest first. */
  readonly heap: readonly HeapSite[];
  readonly files: readonly FileCoverage[];
}
