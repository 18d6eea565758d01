import { runStress, STRESS_GRID, type StressCase } from '@rtos/heap-lab';
import { serveJobs } from '../workers/pool';
import { chooseSchemes } from './schemes';

export interface StressSetup {
  readonly heap: string;
  readonly iterations: number;
}

/** One cell of the table. `scheme` counts among those of the set-up. */
export interface StressJob extends Pick<StressCase, 'maxBlock' | 'minFree' | 'maxFree'> {
  readonly scheme: number;
}

/** Each seed's failing iteration, or null for a pass. */
export type CellResult = (number | null)[];

serveJobs<StressSetup, StressJob, CellResult>(async ({ heap, iterations }) => {
  const schemes = await chooseSchemes(heap);
  const { minBlock, seeds } = STRESS_GRID;
  return ({ scheme: index, ...cell }) => {
    const scheme = schemes[index];
    if (scheme === undefined) throw new RangeError(`There is no scheme ${index}.`);
    return seeds.map((seed) => runStress(scheme, { ...cell, minBlock, seed, iterations }).failedAt);
  };
});
