import type { Cycles } from './units';

/** The codes that the kernel stops a run with. */
export const FAULT_CODES = [
  'isr-priority',
  'priority-grouping',
  'task-call-in-isr',
  'mutex-in-isr',
  'mutex-not-held',
  'task-returned',
  'block-while-suspended',
  'unbalanced-call',
  'null-handle',
  'use-after-delete',
  'invalid-argument',
  'queue-set-overflow',
  'second-reader',
  'second-writer',
  'double-free',
  'invalid-free',
  'heap-corrupted',
  'heap-1-free',
  'heap-regions',
  'heap-exhausted',
  'stack-overflow',
  'idle-blocks',
  'assertion',
  'missing-yield-star',
  'time-stands-still',
  'bad-address',
  'unaligned-access',
  'unhandled-interrupt',
  'undefined-instruction',
  'memory-protection',
  'null-access',
  'divide-by-zero',
  'system-reset',
  'delay-before-start',
] as const;

/** The codes of what goes wrong while the run goes on. A few are faults in other circumstances. */
export const WARNING_CODES = [
  'task-call-in-isr',
  'block-while-suspended',
  'deadlock',
  'priority-inversion',
  'missing-yield',
  'lost-event',
  'lost-tick',
  'deadline-miss',
  'starvation',
  'idle-starved',
  'fragmentation',
  'heap-exhausted',
  'timer-callback-blocks',
  'timer-queue-full',
  'deleted-mutex-holder',
  'block-in-critical',
  'masked-before-start',
  'zero-delay',
  'shared-variable',
  'priority-bits',
  'ignored-option',
  'guessed-encoding',
  'mpu-region',
  'mask-ignored',
  'unchecked-pointer',
  'mutex-not-held',
  'lock-starved',
  'never-given',
  'recursive-mismatch',
  'priority-kept',
  'timer-late',
  'lost-resume',
  'deleted-with-waiter',
  'buffer-in-use',
  'notification-clash',
  'message-too-long',
  'event-bit-lock',
  'ticks-overflow',
  'yield-before-start',
  'scheduler-not-started',
  'cycles-as-ticks',
  'missing-yield-star',
  'null-access',
  'divide-by-zero',
  'heap-overrun',
  'use-after-free',
  'dangling-stack',
  'item-size',
  'memory-leak',
  'stuck-loop',
  'data-race',
  'delay-before-start',
  'stuck-in-start-up',
  'system-reset',
  'over-budget',
] as const;

export type FaultCode = (typeof FAULT_CODES)[number];
export type WarningCode = (typeof WARNING_CODES)[number];
export type FindingCode = FaultCode | WarningCode;

/** A line of the user's file, counted from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
}

/** One call of a backtrace. */
export interface BacktraceFrame {
  readonly function: string;
  readonly source?: SourceLocation;
}

/** @internal The line, unless it is only a guess that can no longer be confirmed. */
export function exactLineOf(source: SourceLocation | undefined): SourceLocation | undefined {
  const guess = source as { confirm?(): SourceLocation | undefined } | undefined;
  return guess?.confirm ? guess.confirm() : source;
}

/** @internal The same for both lines that a finding cites. */
export function withExactLines<Cited extends Explanation>(cited: Cited): Cited {
  const { source, cause } = cited;
  return {
    ...cited,
    ...(source && { source: exactLineOf(source) }),
    ...(cause?.source && { cause: { ...cause, source: exactLineOf(cause.source) } }),
  };
}

/** Who was running. */
export interface Actor {
  readonly kind: 'main' | 'task' | 'interrupt';
  readonly name: string;
}

/** The earlier event that led to a symptom. */
export interface Cause {
  readonly at: Cycles;
  readonly who: Actor;
  /** What they did, as a clause: `deleted queue "bytes"`. */
  readonly action: string;
  readonly source?: SourceLocation;
}

/** What went wrong and how to mend it, apart from when and where. */
export interface Explanation {
  readonly message: string;
  /** One sentence. */
  readonly fix: string;
  /** The names of the tasks, interrupts and objects involved. */
  readonly objects?: readonly string[];
  readonly numbers?: Readonly<Record<string, number>>;
  readonly cause?: Cause;
  readonly source?: SourceLocation;
  /** In compiled firmware: the calls that were under way, from the innermost. */
  readonly backtrace?: readonly BacktraceFrame[];
  /** In compiled firmware: a sentence on the guess about the board from which this may follow. */
  readonly guess?: string;
}

export interface Finding extends Explanation {
  readonly code: FindingCode;
  readonly severity: 'fault' | 'warning';
  readonly at: Cycles;
  readonly who: Actor;
  /** How many repeats are folded into it. The other fields describe the first. */
  readonly count: number;
  /** When each repeat came, the first included, if the analysis was asked to keep that. */
  readonly times?: readonly Cycles[];
}
