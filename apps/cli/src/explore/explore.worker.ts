import { Fault } from '@rtos/core';
import { runTrial, type Trial, type TrialResult } from '@rtos/explore';
import { loadDesign, runsUserCode } from '../design/load';
import { DEFAULT_WATCHDOG_SECONDS } from '../design/options';
import { serveJobs } from '../workers/pool';
import { Guard } from './guard';
import type { ExploreOptions } from './options';

export interface ExploreSetup {
  readonly name: string;
  readonly options: ExploreOptions;
}

export interface ExploreJob {
  readonly trial: Trial;
  readonly batch: number;
}

// What a design prints would come thousands of times. A replay shows it.
process.stdout.write = process.stderr.write = () => true;
process.exit = (code) => {
  throw new Fault('assertion', {
    message: `The design called process.exit(${code ?? ''}).`,
    fix: 'Mend whatever led to that call, or end the run with vTaskEndScheduler.',
  });
};

serveJobs<ExploreSetup, ExploreJob, TrialResult | undefined>(async ({ name, options }) => {
  const { design } = await loadDesign(name, options);
  const { watchdog: seconds = DEFAULT_WATCHDOG_SECONDS } = options;
  const guard = seconds > 0 && runsUserCode(name, options) ? new Guard(seconds) : undefined;
  let faultedBatch: number | undefined;

  return ({ trial, batch }) => {
    // Nothing after a fault is looked at, and each further run might be stuck too.
    if (batch === faultedBatch) return undefined;
    const result = guard
      ? guard.protect((run) => runTrial(design, trial, { ...options, run }))
      : runTrial(design, trial, options);
    if (result.findings.some(({ severity }) => severity === 'fault')) faultedBatch = batch;
    return result;
  };
});
