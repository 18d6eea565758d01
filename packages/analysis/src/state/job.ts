import type { Cycles, Ticks } from '@rtos/core';
import type { ActorState, CallRecord } from './actors';
import type { Named, Trigger } from './trigger';

/** One reason why a lock that a job wanted was not given: what the task at the end of the chain of holders was doing. */
export interface Blocker {
  /** Each holder but the last waited for the next lock. */
  readonly chain: readonly {
    readonly lock: Named;
    readonly holder: ActorState;
    readonly taken?: CallRecord;
  }[];
  /** Such as `running` or `in a delay`. */
  readonly doing: string;
  /** There if the holder was waiting. */
  readonly awaited?: { readonly lastGiver?: Named };
  readonly isWaiting: boolean;
  cycles: Cycles;
}

/** What a delay-until promised about the job that follows it. */
export interface PeriodicRelease {
  readonly period: Ticks;
  readonly releaseTick: Ticks;
  /** The delay-until before it had the same period, and led straight to this one. */
  readonly steady: boolean;
  /** When the job before was first run, if a delay-until released that one too. */
  readonly previousStart: Cycles;
}

/** One round of a task's work, from its release to its completion. Times that have not come are `NaN`. */
export class Job {
  isFirst: boolean = false;
  startedAt: Cycles = NaN;
  finishedAt: Cycles = NaN;
  /** Its own processor time, once it has finished. */
  executionCycles: Cycles = 0;
  /** The last lock that it had to wait for. */
  lock: Named | undefined = undefined;
  blockers: Blocker[] | undefined = undefined;
  /** The last other object that it waited for. */
  awaited: (Named & { readonly lastGiver?: Named }) | undefined = undefined;
  trigger: Trigger | undefined = undefined;
  /** Made at the first wait, which most jobs never have. */
  private waited: Record<'lock' | 'other', Cycles> | undefined = undefined;
  private wait: { readonly on: 'lock' | 'other'; readonly since: Cycles } | undefined = undefined;
  /** When a periodic job first waited for anything else, and the task's processor time then. */
  firstWait: { readonly at: Cycles; readonly cycles: Cycles } | undefined = undefined;
  /** There if it ended in a delay-until whose time had come already. */
  overrun: { readonly period: Ticks; readonly dueAt: Cycles } | undefined = undefined;

  constructor(
    readonly releasedAt: Cycles,
    /** The task's processor time at the release. */
    readonly cyclesBefore: Cycles,
    /** There if a delay-until released it. */
    readonly periodic: PeriodicRelease | undefined,
  ) {}

  /** Where its deadline runs from. */
  get triggeredAt(): Cycles {
    return this.trigger?.at ?? this.releasedAt;
  }

  /** How long it has waited for locks, or for anything else. */
  cyclesWaiting(on: 'lock' | 'other', now: Cycles): Cycles {
    return (this.waited?.[on] ?? 0) + (this.wait?.on === on ? now - this.wait.since : 0);
  }

  beginWait(lock: Named | undefined, at: Cycles): void {
    this.endWait(at);
    this.lock = lock ?? this.lock;
    this.wait = { on: lock ? 'lock' : 'other', since: at };
  }

  endWait(at: Cycles): void {
    if (this.wait) (this.waited ??= { lock: 0, other: 0 })[this.wait.on] += at - this.wait.since;
    this.wait = undefined;
  }
}
