import type { Bus } from '@rtos/bus';
import type { Finding, RtosEvent } from '@rtos/core';
import { Dispatcher } from './dispatcher';
import { DETECTORS } from './detectors';
import { FindingLog } from './findings/log';
import { join } from './join';
import { type AnalysisOptions, checkStarvationLimit, parseWarningCode } from './options';
import { followState } from './state/follow';
import { followJobs } from './state/jobs';
import { RunState } from './state/run-state';
import { collectStatistics } from './statistics';
import type { Statistics } from './statistics/types';

/** Each read gives fresh plain data for the run so far, and changes nothing. */
export interface Analysis {
  /** Warnings in order of time, and then the fault if there was one. */
  readonly findings: Finding[];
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
  const log = new FindingLog(new Set(options.ignore?.map(parseWarningCode)));
  const state = new RunState();
  const detectors = DETECTORS.map((detect) => detect(state, log, options));
  const statistics = collectStatistics(state);
  const watchers = [...detectors, ...statistics.watchers];
  const followers = followState(state);
  if (options.recap) join(options.recap, state, watchers, followers);
  const dispatcher = new Dispatcher(bus, state, [...watchers, followJobs(state, watchers), ...followers]);

  return {
    get findings(): Finding[] {
      const sofar = log.copy();
      for (const { conclude } of detectors) conclude?.(sofar);
      return sofar.list();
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
