import type { Bus } from '@rtos/bus';
import { adviceInTypeScript, type Finding, type RtosEvent } from '@rtos/core';
import { Dispatcher } from './dispatcher';
import { DETECTORS } from './detectors';
import { AllowList, type LeftOut } from './findings/allow-list';
import { FindingLog } from './findings/log';
import { join } from './join';
import { type AnalysisOptions, checkStarvationLimit } from './options';
import { followState } from './state/follow';
import { followJobs } from './state/jobs';
import { followLockWaits } from './state/lock-waits';
import { followWakeUps } from './state/wake-ups';
import { RunState } from './state/run-state';
import { collectStatistics } from './statistics';
import type { Statistics } from './statistics/types';
import { describeUnexercised } from './unexercised';
import type { Watcher } from './watcher';

/** Each read gives fresh plain data for the run so far, and changes nothing. */
export interface Analysis {
  /** Warnings in order of time, and then the fault if there was one. */
  readonly findings: Finding[];
  /** What each rule of the design's `allow`, and of `ignore`, has left out. */
  readonly leftOut: LeftOut[];
  /** Sentences on what the run gave no chance to go wrong, such as a task that waited throughout. */
  readonly notShown: string[];
  readonly statistics: Statistics;
  /** For `formatFinding`. Undefined until the run has begun. */
  readonly cpuClockHz: number | undefined;
  /** Stops listening. What was found can still be read. */
  stop(): void;
}

interface Recap {
  /** For a trace that begins in mid-run: its recap, which is then not to be published. */
  readonly recap?: Iterable<RtosEvent>;
}

/**
 * Listens to a run, live or replayed from a trace. Call it before the run begins.
 *
 * @example
 * const analysis = analyse(system.bus, { ignore: ['zero-delay'] });
 * system.runFor('2s');
 * console.log(analysis.findings, analysis.statistics);
 */
export function analyse(bus: Bus, options: AnalysisOptions & Recap = {}): Analysis {
  checkStarvationLimit(options);
  const allowed = new AllowList();
  for (const rule of options.ignore ?? []) allowed.add(rule);
  const log = new FindingLog(allowed, options.keepTimes ?? false);
  const state = new RunState(options);
  const detectors = DETECTORS.map((detect) => detect(state, log));
  const statistics = collectStatistics(state);
  const watchers = [...detectors, ...statistics.watchers, followAllowed(allowed)];
  const followers = followState(state);
  if (options.recap) join(options.recap, state, watchers, followers);
  const dispatcher = new Dispatcher(bus, state, [
    ...watchers,
    followWakeUps(state),
    followLockWaits(state),
    followJobs(state, watchers),
    ...followers,
  ]);

  function logSoFar(): FindingLog {
    const copy = log.copy();
    for (const { conclude } of detectors) conclude?.(copy);
    return copy;
  }

  return {
    get findings(): Finding[] {
      const findings = logSoFar().list();
      return state.setup?.language === 'typescript' ? findings.map(adviceInTypeScript) : findings;
    },
    get leftOut(): LeftOut[] {
      return logSoFar().leftOut();
    },
    get notShown(): string[] {
      return [...describeUnexercised(state), ...detectors.flatMap(({ notShown }) => notShown?.() ?? [])];
    },
    get statistics(): Statistics {
      return statistics.read();
    },
    get cpuClockHz(): number | undefined {
      return state.setup?.settings.cpuClockHz;
    },
    stop: () => dispatcher.leave(),
  };
}

function followAllowed(list: AllowList): Watcher {
  return { on: { allowed: ({ rule }) => list.add(rule) } };
}
