import type { AnalysisOptions } from '@rtos/analysis';
import { InputError } from '@rtos/core';
import type { Design } from '@rtos/system';
import type { Exploration } from './report';
import { conclude } from './search/conclude';
import type { Shard } from './search/pairs';
import { Records } from './search/records';
import type { Asking } from './search/shrink';
import { type Plan, Strategy } from './search/strategy';
import { runTrial } from './trial/run-trial';
import type { TrialResult } from './trial/types';

const DEFAULT_RUNS = 2000;
/** The search learns only between batches, and their sizes depend on nothing else. So neither does the result. */
const BATCH = { least: 8, most: 64 };

export interface ExploreOptions extends AnalysisOptions {
  /** The most runs to make, the first run included. Shards divide them. The default is 2,000. */
  readonly runs?: number;
  /** The default is 1. */
  readonly seed?: number;
  /** Whether the first tick may come at any point of its period. */
  readonly tickPhase?: boolean;
  /** Whether the tick count may start just before it wraps. */
  readonly tickWrap?: boolean;
  /** Once it is aborted, no further run is asked for, and what was found is given as it is. */
  readonly signal?: { readonly aborted: boolean };
  /** Whether a warning is a failure too. */
  readonly strict?: boolean;
  readonly shard?: Shard;
  /** Called as the search goes on, but not while it shrinks. */
  readonly onProgress?: (runs: number, mostRuns: number) => void;
}

/**
 * Runs a design over what it declares to vary, until a run fails or the runs are used up.
 *
 * @example expect(explore(design, { runs: 500 }).findings).toEqual([]);
 */
export function explore(design: Design, options: ExploreOptions = {}): Exploration {
  const search = planExploration(options);
  let step = search.next();
  while (!step.done) step = search.next(step.value.map((trial) => runTrial(design, trial, options)));
  return step.value;
}

/**
 * The search behind `explore`, for those who make the runs elsewhere. It yields batches of trials, and is to be given
 * what `runTrial` makes of them, in order. Results after one with a fault may be left off, and so may any but
 * the first run's once `signal` is aborted.
 */
export function* planExploration(options: ExploreOptions = {}): Asking<Exploration> {
  const {
    runs: allRuns = DEFAULT_RUNS,
    seed = 1,
    shard = { index: 1, count: 1 },
    strict,
    onProgress,
    signal,
  } = options;
  requireWhole('The number of runs', allRuns, 1);
  requireWhole('The seed', seed, 0);
  requireWhole('The number of shards', shard.count, 1);
  requireWhole("The shard's index", shard.index, 1, shard.count);
  const mostRuns = Math.max(1, Math.floor((allRuns + shard.count - shard.index) / shard.count));
  const strategy = new Strategy(seed, shard);
  const records = new Records();
  let runs = 0;
  let hasFailed = false;

  function* runBatch(plans: readonly Plan[]): Asking<readonly TrialResult[]> {
    const batch = plans.map((plan) => ({ plan, trial: strategy.trialOf(plan) }));
    const results = yield batch.map(({ trial }) => trial);
    for (const [index, { plan, trial }] of batch.slice(0, results.length).entries()) {
      const result = results[index] as TrialResult;
      strategy.learn(plan, result, records.add({ trial, result }, ++runs));
      hasFailed = result.findings.some(
        ({ severity, code }) => strict || severity === 'fault' || code === 'data-race',
      );
      if (hasFailed) break;
    }
    onProgress?.(runs, mostRuns);
    return results;
  }

  const plain = (yield* runBatch([new Map()]))[0] as TrialResult;
  const { varied, cpuClockHz } = plain;
  while (!hasFailed && !signal?.aborted && varied.length > 0 && runs < mostRuns) {
    const length = Math.min(mostRuns - runs, BATCH.most, Math.max(BATCH.least, Math.floor(runs / 4)));
    yield* runBatch(Array.from({ length }, () => strategy.next()));
  }
  const outcome = hasFailed ? 'failed' : varied.length > 0 ? 'no-failure-found' : 'nothing-varies';
  const conclusions = yield* conclude(records, plain, () => signal?.aborted === true);
  return {
    outcome,
    runs,
    seed,
    cpuClockHz,
    varied,
    places: strategy.placeCount,
    ...conclusions,
    ...(signal?.aborted && { interrupted: true }),
  };
}

function requireWhole(subject: string, value: number, least: number, most?: number): void {
  if (Number.isSafeInteger(value) && value >= least && value <= (most ?? Infinity)) return;
  const range = most === undefined ? `, ${least} or more` : ` from ${least} to ${most}`;
  throw new InputError(`${subject} is ${value}, but must be a whole number${range}.`);
}
