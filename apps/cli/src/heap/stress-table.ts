import { STRESS_GRID, STRESS_HEAP_BYTES } from '@rtos/heap-lab';
import { counted, formatCount, oneLine } from '@rtos/text';
import { print, printJson } from '../terminal/output';
import { showProgress } from '../terminal/progress';
import { table } from '../terminal/table';
import { WorkerPool } from '../workers/pool';
import type { StressOptions } from './options';
import { chooseSchemes } from './schemes';
import type { CellResult, StressJob, StressSetup } from './stress.worker';

interface Cell extends Omit<StressJob, 'scheme'> {
  readonly scheme: string;
  readonly failedAt: CellResult;
}

const { bands, maxBlocks, minBlock, seeds } = STRESS_GRID;

/** Runs the whole experiment. */
export async function stressTable(options: StressOptions & StressSetup): Promise<void> {
  const { iterations } = options;
  const names = (await chooseSchemes(options.heap)).map(({ name }) => name);
  const cells = await runCells(names, options);
  if (options.json) return printJson({ iterations, seeds, cases: cells });
  if (options.tsv) return print(tsvOf(cells));
  const heading =
    `A heap of ${formatCount(STRESS_HEAP_BYTES)} bytes, and blocks from ${minBlock} bytes up. Rows give the largest block, and columns the share that is free.\n` +
    `A case passes if ${seeds.length} seeds each last ${counted(iterations, 'iteration')}. A number is the earliest iteration that failed.`;
  const tables = [...new Set(names)].map((name) =>
    tableOf(
      name,
      cells.filter(({ scheme }) => scheme === name),
    ),
  );
  print([heading, ...tables].join('\n\n'));
}

async function runCells(
  names: readonly string[],
  { heap, iterations, jobs: threads }: StressOptions & StressSetup,
): Promise<Cell[]> {
  const jobs = names.flatMap((_, scheme) =>
    maxBlocks.flatMap((maxBlock) => bands.map((band) => ({ scheme, maxBlock, ...band }))),
  );
  const pool = new WorkerPool<StressJob, CellResult>(
    'stress',
    { heap, iterations } satisfies StressSetup,
    threads,
  );
  const progress = showProgress(jobs.length, 'cases');
  try {
    const results = await pool.map(jobs, () => progress.advance());
    return jobs.map((job, index) => ({
      ...job,
      scheme: names[job.scheme] ?? '',
      failedAt: results[index] ?? [],
    }));
  } finally {
    progress.stop();
    await pool.close();
  }
}

function tableOf(name: string, cells: readonly Cell[]): string {
  const percent = (bytes: number): number => (100 * bytes) / STRESS_HEAP_BYTES;
  const verdict = ({ failedAt }: Cell): string => {
    const earliest = Math.min(...failedAt.map((iteration) => iteration ?? Infinity));
    return earliest === Infinity ? 'pass' : `fail ${earliest}`;
  };
  return table(
    [oneLine(name), ...bands.map(({ minFree, maxFree }) => `${percent(minFree)}-${percent(maxFree)}%`)],
    maxBlocks.map((maxBlock) => [
      maxBlock,
      ...cells.filter((cell) => cell.maxBlock === maxBlock).map(verdict),
    ]),
  );
}

function tsvOf(cells: readonly Cell[]): string {
  const rows = cells.map(({ scheme, maxBlock, minFree, maxFree, failedAt }) => [
    // A plug-in's name must not reach a spreadsheet as a formula.
    scheme.replace(/^heap_/, '').replace(/\W/g, '_'),
    maxBlock,
    minFree,
    maxFree,
    ...failedAt.map((iteration) => iteration ?? 0),
  ]);
  const heading = ['heap', 'maxBlock', 'minFree', 'maxFree', ...seeds.map((seed) => `seed${seed}`)];
  return [heading, ...rows].map((row) => row.join('\t')).join('\n');
}
