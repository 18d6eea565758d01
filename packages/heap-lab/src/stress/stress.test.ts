import { readFileSync } from 'node:fs';
import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { heap3 } from '@rtos/heap-3';
import { heap4 } from '@rtos/heap-4';
import { expect, it } from 'vitest';
import { recordStress } from './history';
import { plotStress } from './plot';
import { runStress } from './stress';
import { STRESS_GRID } from './stress-case';

const MEASURED = readFileSync(new URL('../../fixtures/fragmentation.tsv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((row) => row.split('\t').map(Number));
const CASE = { minBlock: 100, maxBlock: 5000, minFree: 30_000, maxFree: 40_000, seed: 1, iterations: 5000 };

it('has the grid of the measurements', () => {
  const grid = STRESS_GRID.maxBlocks.flatMap((maxBlock) =>
    STRESS_GRID.bands.map((band) => [maxBlock, band.minFree, band.maxFree]),
  );
  expect(MEASURED.map((row) => row.slice(1, 4))).toEqual([...grid, ...grid]);
});

it('fails where the real heaps fail, in the first 1000 iterations of every case', () => {
  const iterations = 1000;
  for (const [heap, maxBlock, minFree, maxFree, ...cells] of MEASURED) {
    const scheme = heap === 2 ? heap2() : heap4();
    const run = (seed) =>
      runStress(scheme, { minBlock: 100, maxBlock, minFree, maxFree, seed, iterations }).failedAt ?? 0;
    expect(STRESS_GRID.seeds.map(run)).toEqual(cells.map((cell) => (cell > iterations ? 0 : cell)));
  }
});

it.each([
  [heap1(), {}, 'frees blocks'],
  [heap3(), {}, 'no such figure'],
  [heap4(), { seed: 0 }, 'The seed'],
  [heap4(), { maxBlock: 99 }, 'The largest block'],
  [heap4(), { maxFree: 30_000 }, 'The upper limit'],
])('refuses what cannot run (%#)', (scheme, change, message) => {
  expect(() => runStress(scheme, { ...CASE, ...change })).toThrow(message);
});

it('records and plots a run up to its failure', () => {
  const history = recordStress(heap4(), CASE);
  expect([history.failedAt, history.samples[0].iteration, history.samples.at(-1).iteration]).toEqual([
    3972, 1, 3972,
  ]);
  const svg = plotStress([recordStress(heap2(), CASE), { ...history, scheme: '<b>' }], CASE);
  expect(svg.match(/<polyline/g)).toHaveLength(4);
  expect(svg).toContain('&#60;b&#62; fails at iteration 3,972');
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
});
