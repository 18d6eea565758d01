import { parseWarningCode } from '@rtos/analysis';
import { type Exploration, planExploration, type TrialResult } from '@rtos/explore';
import { loadDesign, runsUserCode } from '../design/load';
import { EXIT, reportBadInput } from '../exit';
import { allowDeepInlining } from '../run/inlining';
import { watchForStuckCode } from '../run/stuck';
import { divertConsole, print, printError, printJson } from '../terminal/output';
import { type Progress, showProgress } from '../terminal/progress';
import { WorkerPool } from '../workers/pool';
import type { ExploreJob, ExploreSetup } from './explore.worker';
import type { ExploreOptions } from './options';
import { explorationJson, explorationText } from './report';

export async function explore(name: string, options: ExploreOptions): Promise<void> {
  options.ignore?.forEach(parseWarningCode);
  if (options.json) divertConsole();
  const file = await checkThatItLoads(name, options);
  allowDeepInlining();
  const exploration = await search(name, options);
  if (exploration === undefined) {
    printError('Stopped by Ctrl-C before the first run had ended. "rtos run" shows what happens in it.');
    process.exitCode = EXIT.interrupted;
    return;
  }
  if (options.json) printJson({ file, ...explorationJson(exploration, name, options) });
  else print(explorationText(exploration, name, options));
  process.exitCode =
    exploration.outcome === 'failed' ? EXIT.finding : exploration.interrupted ? EXIT.interrupted : EXIT.ok;
}

/** Here a module that never finishes loading can be stopped, and what it has to say is said once. */
async function checkThatItLoads(name: string, options: ExploreOptions): Promise<string> {
  const stopWatching = runsUserCode(name, options)
    ? await watchForStuckCode(name, options, {}, reportBadInput)
    : undefined;
  try {
    return (await loadDesign(name, options)).file;
  } finally {
    stopWatching?.();
  }
}

/** Undefined if Ctrl-C came before there was anything to report. */
async function search(name: string, options: ExploreOptions): Promise<Exploration | undefined> {
  const setup: ExploreSetup = { name, options };
  const pool = new WorkerPool<ExploreJob, TrialResult | undefined>('explore', setup, options.workers);
  let progress = undefined as Progress | undefined;
  let shownRuns = 0;
  const onProgress = (runs: number, mostRuns: number): void => {
    (progress ??= showProgress(mostRuns, 'runs')).advance(runs - shownRuns);
    shownRuns = runs;
  };
  const stop = new AbortController();
  const { signal } = stop;
  const interrupt = (): void => stop.abort();
  process.once('SIGINT', interrupt);
  try {
    const plan = planExploration({ ...options, onProgress, signal });
    let step = plan.next();
    for (let batch = 0; !step.done; batch++) {
      const results = await pool.mapUntil(
        signal,
        step.value.map((trial) => ({ trial, batch })),
      );
      if (batch === 0 && results.length === 0) return undefined;
      step = plan.next(results.filter((result) => result !== undefined));
    }
    return step.value;
  } finally {
    process.off('SIGINT', interrupt);
    progress?.stop();
    await pool.close();
  }
}
