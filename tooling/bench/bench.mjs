// The figures of docs/performance.md. Name some of the parts to run only those.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installAndBuild } from '../scripts/pnpm.mjs';
import { instructions } from './instructions.mjs';
import { leastOfEach, node, peakMebibytes, printTable, rtos, secondsFor, secondsToRun } from './measure.mjs';

const ROUNDS = { yield: 10_000_000, 'ping-pong': 3_000_000, interrupt: 3_000_000, periodic: 1_954_800 };
const SEEDS = 20;

const scratch = mkdtempSync(join(tmpdir(), 'rtos-bench-'));
const workload = (file) => fileURLToPath(new URL(`workloads/${file}`, import.meta.url));
const scenarioOf = (name) => JSON.parse(readFileSync(workload(`${name}.json`), 'utf8'));
const millions = (count) => `${(count / 1e6).toFixed(2)} M`;

function workloads(extension) {
  const rows = Object.entries(ROUNDS).map(([name, rounds]) => {
    const file = workload(`${name}.${extension}`);
    const { cycles } = scenarioOf(name);
    const modes = [['--bare'], [], ['--bare', '--trace', join(scratch, 'run.rtrace')]];
    const { resume, runs } = secondsToRun(modes.map((flags) => ({ file, cycles, flags })));
    const [bare, observed, traced] = runs.map((seconds) => seconds / rounds);
    const figures = (seconds) => `${millions(1 / seconds)} (${(seconds / resume).toFixed(1)})`;
    return [
      name,
      millions(1 / resume),
      figures(bare),
      figures(observed),
      `${(traced / bare).toFixed(1)} times`,
    ];
  });
  printTable(
    [
      'Workload',
      'Generator resumes a second',
      'Bare rounds a second (resumes a round)',
      'Observed',
      'Traced against bare',
    ],
    rows,
  );
}

function yieldingTasks(taskCount) {
  const scenario = scenarioOf('yield');
  const create = Array.from(
    { length: taskCount },
    (_, index) => `xTaskCreate(turn, "t${index}", 32, NULL, 1, NULL)`,
  );
  const file = join(scratch, `${taskCount}-tasks.json`);
  const functions = { ...scenario.functions, main: [...create, 'vTaskStartScheduler()'] };
  writeFileSync(file, JSON.stringify({ functions, config: { configTOTAL_HEAP_SIZE: 1 << 20 } }));
  return { file, cycles: scenario.cycles, flags: ['--bare'] };
}

async function heapOperationsPerSecond() {
  const { heap4 } = await import('../../packages/heap-4/dist/index.js');
  const { runStress, STRESS_GRID } = await import('../../packages/heap-lab/dist/index.js');
  const { minBlock, maxBlocks, bands } = STRESS_GRID;
  const cases = maxBlocks.flatMap((maxBlock) =>
    bands.map((band) => ({ minBlock, maxBlock, ...band, seed: 1, iterations: 10_000 })),
  );
  let operations = 0;
  const runAll = () =>
    (operations = cases.reduce((sum, each) => sum + runStress(heap4(), each).operations, 0));
  const [seconds] = leastOfEach([() => secondsFor(runAll)]);
  return operations / seconds;
}

async function others() {
  const [small, empty] = leastOfEach(
    [() => secondsFor(() => rtos('run', 'deferred-interrupt')), () => secondsFor(() => node('-e', '0'))],
    15,
  );
  const yields = secondsToRun([100, 1000].map(yieldingTasks)).runs;
  const memory = (time) => peakMebibytes('run', workload('periodic.json'), '--for', time).toFixed(0);
  printTable(
    ['Measure', 'Result'],
    [
      [
        'heap_4 in the fragmentation experiment',
        `${millions(await heapOperationsPerSecond())} operations a second`,
      ],
      [
        '`rtos run` on a small scenario, over an empty Node process',
        `${((small - empty) * 1000).toFixed(0)} ms`,
      ],
      [
        'Peak memory of the observed periodic design, for 1 and 10 hours',
        `${memory('3600s')} and ${memory('36000s')} MiB`,
      ],
      [
        'A yield among 100 and among 1,000 tasks',
        `${yields.map((seconds) => ((1e9 * seconds) / ROUNDS.yield).toFixed(0)).join(' and ')} ns`,
      ],
    ],
  );
}

async function races() {
  const { createJiti } = await import('jiti');
  const { RACES } = await createJiti(import.meta.url).import('../../packages/explore/fixtures/races.ts');
  const { explore } = await import('../../packages/explore/dist/index.js');
  const rows = Object.entries(RACES).map(([name, { design, tickPhase }]) => {
    const runs = Array.from({ length: SEEDS }, (_, index) => explore(design, { seed: index + 1, tickPhase }))
      .flatMap(({ outcome, runs }) => (outcome === 'failed' ? runs : []))
      .sort((a, b) => a - b);
    return [name, `${runs.length} of ${SEEDS}`, `${runs[runs.length >> 1] ?? '-'}`, `${runs.at(-1) ?? '-'}`];
  });
  printTable(['Race', 'Seeds that find it', 'Median runs', 'Most runs'], rows);
}

const viewer = () =>
  console.log(node(fileURLToPath(new URL('../../apps/viewer/bench/frames.mjs', import.meta.url))).stdout);

const PARTS = {
  firmware: () => instructions(scratch),
  scenarios: () => workloads('json'),
  typescript: () => workloads('ts'),
  others,
  races,
  viewer,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
try {
  if (!chosen.every((name) => Object.hasOwn(PARTS, name)))
    throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
  installAndBuild();
  console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}\n`);
  for (const name of chosen) {
    console.log(`## ${name}\n`);
    await PARTS[name]();
  }
} finally {
  rmSync(scratch, { recursive: true });
}
