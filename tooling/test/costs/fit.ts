// Fits the model's table to the measurements. Each path is taken once with every part costing a cycle, which shows how
// often it meets each part, and where. A build's costs are then the least-squares answer that has none below zero.
import type { Kernel } from '@rtos/scheduler';
import { type Cost, COST_PARTS } from '../../../packages/scheduler/src/costs/parts';
import { type Case, casesOf, stretchesOf } from './cases';
import { type Equation, solve, valueOf } from './least-squares';
import { measure, type Stretch } from './rig';
import { BUILDS } from './rows';

/** How often each unknown is met. Part n's cycles are unknown 2n, and its masked cycles 2n + 1. */
type Counts = Map<number, number>;
type CountedStretch = Stretch & { readonly counts: Counts };

/** A little off one cycle, so that it can be told from a count. */
const MASKED = 1 + 2 ** -20;
/** An error counts by its share of the figure, or of this many cycles if that is more. */
const SMALL_CYCLES = 60;
/** Where the rows leave it open, a part is taken to be like a plain critical section. */
const USUAL_CYCLES = [15, 40];
/** The idle task was measured in whole firmwares, and has no row. */
const IDLE_STACK_BYTES = 24;

function count(trial: Case): CountedStretch[] {
  const charges: { at: number; unknown: number; times: number }[] = [];
  const { stretches } = measure(trial, { measured: 'cortex-m3-O2' }, (kernel: Kernel) => {
    const parts = COST_PARTS.map((): Cost => ({ cycles: 1, maskedCycles: MASKED, stackBytes: 0 }));
    Object.assign(kernel.cost, Object.fromEntries(COST_PARTS.map((name, index) => [name, parts[index]])));
    const insides = kernel as unknown as { add(cost: Cost, cycles: number): void; spendCharged(): boolean };
    const { add } = insides;
    let unspent: Omit<(typeof charges)[number], 'at'>[] = [];
    insides.add = (cost, cycles) => {
      const [unknown, times] =
        cycles === MASKED ? [2 * parts.indexOf(cost) + 1, 1] : [2 * parts.indexOf(cost), cycles];
      if (unknown >= 0 && times > 0) unspent.push({ unknown, times });
      add.call(kernel, cost, cycles);
    };
    // Each spending becomes one cycle of work, so that the time at which it is paid says in which stretch it falls.
    const owed = new Map<unknown, (typeof unspent)[]>();
    const { cpu } = kernel;
    const mover = cpu as unknown as { moveClockTo(time: number): void };
    const { moveClockTo } = mover;
    // A wait goes through all its sections only if something may fall due meanwhile.
    Object.defineProperty(cpu, 'nextDue', { get: () => cpu.now });
    insides.spendCharged = () => {
      const spent = unspent;
      unspent = [];
      if (spent.length > 0) owed.set(cpu.context, [...(owed.get(cpu.context) ?? []), spent]);
      return cpu.spend(spent.length > 0 ? 1 : 0);
    };
    mover.moveClockTo = (time) => {
      const paid = owed.get(cpu.context)?.splice(0, time - cpu.now) ?? [];
      charges.push(...paid.flat().map((charge) => ({ ...charge, at: cpu.now })));
      moveClockTo.call(cpu, time);
    };
  });
  return stretches.map((stretch) => ({
    ...stretch,
    counts: sum(
      charges
        .filter(({ at }) => at >= stretch.from && at < stretch.to)
        .map(({ unknown, times }) => new Map([[unknown, times]])),
    ),
  }));
}

function sum(all: Counts[]): Counts {
  const total: Counts = new Map();
  for (const counts of all)
    for (const [unknown, times] of counts) total.set(unknown, (total.get(unknown) ?? 0) + times);
  return total;
}

function fitCycles(cases: Case[], stretchesIn: (each: Case) => CountedStretch[], guess: number[]): number[] {
  const equation = (counts: Counts, cycles: number): Equation => ({
    counts,
    total: cycles,
    weight: 1 / Math.max(cycles, SMALL_CYCLES),
  });
  const wholeOf = (each: Case) => sum(stretchesIn(each).map(({ counts }) => counts));
  const equations = cases.map((each) => equation(wholeOf(each), each.cycles));
  // A cost for each unit is small beside its row, so it gets an equation of its own. Its case follows the plain one.
  cases.forEach((each, index) => {
    const plain = cases[index - 1];
    if (each.units === 0) return;
    const less = new Map([...wholeOf(plain)].map(([unknown, times]) => [unknown, -times]));
    equations.push(equation(sum([wholeOf(each), less]), each.cycles - plain.cycles));
  });
  // Which masked stretch is the longest depends on the answer, so it goes round a few times.
  let cycles = guess;
  for (let round = 0; round < 8; round++) {
    const longest = cases.flatMap((each) => {
      const masked = stretchesIn(each)
        .filter(({ isMasked }) => isMasked)
        .map(({ counts }) => counts);
      const [counts] = masked.sort((a, b) => valueOf(b, cycles) - valueOf(a, cycles));
      return counts && each.maskedCycles ? [equation(counts, each.maskedCycles)] : [];
    });
    cycles = solve([...equations, ...longest], guess, cycles);
  }
  return cycles;
}

/** A path goes as deep as its deepest part. No path may come out too shallow, and as few as can be too deep. */
function fitStacks(cases: Case[], partsIn: (each: Case) => number[], guess: number[]): number[] {
  const paths = cases.flatMap((each) =>
    each.stackBytes === undefined ? [] : [{ parts: partsIn(each), bytes: each.stackBytes }],
  );
  const through = (part: number) => paths.filter(({ parts }) => parts.includes(part));
  const depths = guess.map((bytes, part) =>
    through(part).length > 0 ? Math.min(...through(part).map((path) => path.bytes)) : bytes,
  );
  const depthOf = (parts: number[]) => Math.max(0, ...parts.map((part) => depths[part]));
  for (const { parts, bytes } of paths) {
    if (depthOf(parts) >= bytes) continue;
    const harm = (part: number) =>
      through(part).reduce(
        (total, path) => total + Math.max(0, bytes - Math.max(path.bytes, depthOf(path.parts))) ** 2,
        0,
      );
    depths[parts.toSorted((a, b) => harm(a) - harm(b))[0]] = bytes;
  }
  return depths;
}

/** The text of `table.ts`. */
export function fittedTable(): string {
  const counted = new Map<string, CountedStretch[]>();
  const stretchesIn = (each: Case): CountedStretch[] => {
    if (!counted.has(each.trialKey)) counted.set(each.trialKey, count(each));
    return stretchesOf(each, counted.get(each.trialKey) ?? []) as CountedStretch[];
  };
  const partsIn = (each: Case) =>
    [...sum(stretchesIn(each).map(({ counts }) => counts)).keys()].map((unknown) => unknown >> 1);
  const isMet = (cases: Case[], unknown: number) =>
    cases.some((each) => stretchesIn(each).some(({ counts }) => counts.has(unknown)));
  let base = {
    cycles: COST_PARTS.flatMap(() => USUAL_CYCLES),
    stacks: COST_PARTS.map((part): number => (part === 'idleTask' ? IDLE_STACK_BYTES : 0)),
  };
  const columns = BUILDS.map(({ name, rows }, index) => {
    const cases = casesOf(rows);
    // What the rows leave open follows the first build, in proportion.
    const totalBy = (cycles: (each: Case) => number) =>
      cases.reduce((total, each) => total + Math.log(cycles(each)), 0);
    const predicted = (each: Case) =>
      valueOf(sum(stretchesIn(each).map(({ counts }) => counts)), base.cycles);
    const scale =
      index === 0 ? 1 : Math.exp((totalBy((each) => each.cycles) - totalBy(predicted)) / cases.length);
    const guess = base.cycles.map((each, unknown) => (index > 0 || isMet(cases, unknown) ? each * scale : 0));
    const cycles = fitCycles(cases, stretchesIn, guess);
    const stacks = fitStacks(cases, partsIn, base.stacks);
    if (index === 0) base = { cycles, stacks };
    const rounded = (value: number) => Number(value.toFixed(value < 3 ? 2 : 0));
    return [
      name,
      ...COST_PARTS.map(
        (_, part) => `${rounded(cycles[2 * part])}/${rounded(cycles[2 * part + 1])}/${stacks[part]}`,
      ),
    ];
  });
  const lines = ['part', ...COST_PARTS].map((part, row) =>
    [part.padEnd(29), ...columns.map((cells) => cells[row].padEnd(13))].join(' ').trimEnd(),
  );
  return `// Each cell is cycles/masked cycles/stack bytes. It is fitted to the measurements in tooling/test/costs, and written
// afresh by \`CI=1 npx vitest run tooling/test/costs -u\`.
export const COST_TABLE: string = \`
${lines.join('\n')}
\`;
`;
}
