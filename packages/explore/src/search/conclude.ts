import type { Finding } from '@rtos/core';
import type { Exploration, ExploredFinding, Reproduction, WorstResponse } from '../report';
import { formatToken } from '../token';
import type { TrialResult } from '../trial/types';
import { identityOf, type Records } from './records';
import { type Asking, type Run, Shrinker } from './shrink';

/** The most runs that go into shrinking one of each. A run that is stuck takes seconds. */
const SHRINK_RUNS = { fault: 1000, warning: 200, response: 100, stuck: 4 };

type Conclusions = Pick<Exploration, 'findings' | 'worstResponses' | 'shrinkRuns'>;

/** Shrinks each record, and describes it as its token's own run shows it. */
export function* conclude(
  records: Records,
  plain: TrialResult,
  isStopped: () => boolean,
): Asking<Conclusions> {
  let shrinkRuns = 0;
  function* shrink<Seen>(
    run: Run,
    look: (result: TrialResult) => Seen | undefined,
    mostRuns: number,
  ): Asking<Seen & Reproduction> {
    const shrinker = new Shrinker((result) => look(result) !== undefined, mostRuns, isStopped);
    const shrunk = run.trial.moves.length === 0 ? run.result : yield* shrinker.shrink(run);
    shrinkRuns += shrinker.runs;
    const result = shrunk ?? run.result;
    const { departures } = result;
    return {
      ...(look(result) as Seen),
      token: formatToken(departures),
      departures,
      repeatable: shrunk !== undefined || isStopped(),
    };
  }

  const findings: ExploredFinding[] = [];
  for (const [identity, record] of records.findings) {
    const { code, severity } = record.finding;
    const look = (result: TrialResult): Finding | undefined =>
      result.findings.find((each) => identityOf(each) === identity);
    const shrunk = yield* shrink(
      record,
      look,
      SHRINK_RUNS[code === 'time-stands-still' ? 'stuck' : severity],
    );
    findings.push({ ...shrunk, run: record.runNumber });
  }

  const worstResponses: WorstResponse[] = [];
  for (const [task, record] of records.responses) {
    const look = ({ responses }: TrialResult): TrialResult['responses'][number] | undefined =>
      responses.find((each) => each.task === task && each.cycles >= record.cycles);
    const isStuck = record.result.findings.some(({ code }) => code === 'time-stands-still');
    const shrunk = yield* shrink(record, look, SHRINK_RUNS[isStuck ? 'stuck' : 'response']);
    worstResponses.push({
      ...shrunk,
      plainCycles: plain.responses.find((each) => each.task === task)?.cycles,
    });
  }
  return { findings, worstResponses, shrinkRuns };
}
