import type { Cycles, Finding } from '@rtos/core';
import type { Departure } from './departure';
import type { Varied } from './trial/types';

/** How to make a run again. */
export interface Reproduction {
  readonly token: string;
  /** Empty for the first run. */
  readonly departures: readonly Departure[];
  /** False if the same departures gave another run, as when a design keeps state outside `main` or reads a clock. */
  readonly repeatable: boolean;
}

export interface ExploredFinding extends Finding, Reproduction {
  /** The run that first had it. The first run is 1. */
  readonly run: number;
}

export interface WorstResponse extends Reproduction {
  readonly task: string;
  /** The longest that was seen. It is no upper bound. */
  readonly cycles: Cycles;
  /** When that job was released. */
  readonly at: Cycles;
  /** The first run's longest, if the task finished a job there. */
  readonly plainCycles?: Cycles;
}

export interface Exploration {
  readonly outcome: 'failed' | 'no-failure-found' | 'nothing-varies';
  /** It was stopped early, so less was tried than was asked for, and findings may not have been shrunk. */
  readonly interrupted?: boolean;
  /** The runs of the search, the first run included. */
  readonly runs: number;
  /** Further runs, made to shrink what was found. */
  readonly shrinkRuns: number;
  readonly seed: number;
  readonly cpuClockHz: number;
  /** What varied in the first run. */
  readonly varied: readonly Varied[];
  /** How many race windows were learnt. */
  readonly places: number;
  /** Warnings in the order that they were found, and then the fault if there was one. */
  readonly findings: readonly ExploredFinding[];
  readonly worstResponses: readonly WorstResponse[];
}
