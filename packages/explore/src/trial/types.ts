// Plain data, so that trials can be sent to other threads.
import type { Cycles, Finding } from '@rtos/core';
import type { Departure, Source } from '../departure';

/** `offset` cycles into a stretch of time: the one at `site`, once `visit` others there have gone by. */
export interface SiteAim {
  readonly site: string;
  readonly visit: number;
  readonly offset: Cycles;
}

/** A number of cycles is cut down to what the range allows. */
export type Aim = SiteAim | Cycles | 'anywhere' | 'early' | 'near-tick';

/** What to do with `count` occurrences in a row. Each takes one of the aims, chosen by the seed. */
export interface Move extends Source {
  readonly first: number;
  readonly count: number;
  readonly aims: readonly Aim[];
  readonly seed: number;
}

/** One run to make. Its fields are the search's own, and may change in any release. */
export interface Trial {
  readonly moves: readonly Move[];
  /** Given if the run is to report aim points, of which it takes a sample. */
  readonly surveySeed?: number;
}

/** A place that a source could be aimed at. */
export interface AimPoint extends Source {
  /** The same for points that are likely to have the same effect. */
  readonly place: string;
  readonly occurrence: number;
  readonly aim: SiteAim | Cycles;
  /** How long the stretch there lasted. */
  readonly length: Cycles;
  /** Whether the stretch began with a call, and not with a switch or a handler's entry or exit. */
  readonly isCall: boolean;
  /** Whether it lies between two accesses of compiled code to shared memory. Those are tried first. */
  readonly isRace?: boolean;
}

/** Something that varies, and how often it came up in a run. */
export interface Varied extends Source {
  readonly occurrences: number;
  /** Its widest range. */
  readonly mostCycles: Cycles;
}

/** What came of a trial. Apart from `findings`, its fields are the search's own. */
export interface TrialResult {
  readonly findings: readonly Finding[];
  readonly departures: readonly Departure[];
  readonly varied: readonly Varied[];
  readonly sightings: readonly AimPoint[];
  readonly responses: readonly { readonly task: string; readonly cycles: Cycles; readonly at: Cycles }[];
  readonly cpuClockHz: number;
}

/** So that a run's record, and a token, stay small however long the design runs. */
export const MOST_MOVED_IN_A_ROW = 512;
/** Up to this many arrivals of one interrupt are each searched on their own. */
export const FEW_OCCURRENCES = 4;

/** The moves that repeat a run exactly. */
export function movesOf(departures: readonly Departure[]): Move[] {
  return departures.map(({ kind, name, occurrence, cycles }) => ({
    kind,
    name,
    first: occurrence === 'all' ? 1 : occurrence,
    count: occurrence === 'all' ? Infinity : 1,
    aims: [cycles],
    seed: 0,
  }));
}
