import { plotStress, recordStress, runStress, STRESS_GRID, STRESS_HEAP_BYTES } from '@rtos/heap-lab';
import { counted, formatCount, oneLine } from '@rtos/text';
import { print, printError } from '../terminal/output';
import { writeWhole } from '../trace/output';
import type { StressOptions } from './options';
import { chooseSchemes } from './schemes';
import { stressTable } from './stress-table';

const COMPARED_HEAPS = '2,4';

export async function stress(options: StressOptions): Promise<void> {
  const { heap = COMPARED_HEAPS, iterations = STRESS_GRID.iterations } = options;
  if ((options.block ?? options.free ?? options.seed ?? options.plot) === undefined) {
    return stressTable({ ...options, heap, iterations });
  }
  const {
    block: [minBlock, maxBlock] = [100, 5000],
    free: [minFree, maxFree] = [30_000, 40_000],
    seed = 1,
  } = options;
  const stressCase = { minBlock, maxBlock, minFree, maxFree, seed, iterations };
  const schemes = await chooseSchemes(heap);
  const results = schemes.map(
    (scheme) => [scheme.name, { failedAt: runStress(scheme, stressCase).failedAt }] as const,
  );

  if (options.plot !== undefined) {
    const plotted = new Map(
      [...(await chooseSchemes(COMPARED_HEAPS)), ...schemes].map((scheme) => [scheme.name, scheme]),
    );
    const histories = [...plotted.values()].map((scheme) => recordStress(scheme, stressCase));
    writeWhole(options.plot, plotStress(histories, stressCase));
    printError(oneLine(`Wrote ${options.plot}.`));
  }
  if (options.json)
    return print(JSON.stringify(results.length === 1 ? results[0]?.[1] : Object.fromEntries(results)));
  print(
    `Blocks of ${formatCount(minBlock)} to ${formatCount(maxBlock)} bytes, with ${formatCount(minFree)} to ${formatCount(maxFree)} ` +
      `of ${formatCount(STRESS_HEAP_BYTES)} bytes free, and seed ${seed}.`,
  );
  for (const [name, { failedAt }] of results) {
    print(
      oneLine(
        `${name} ${failedAt === null ? `passes ${counted(iterations, 'iteration')}` : `fails at iteration ${formatCount(failedAt)}`}.`,
      ),
    );
  }
}
