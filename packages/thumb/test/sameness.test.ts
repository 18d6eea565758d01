import { describe, expect, test } from 'vitest';
import { Core, type CoreDescription } from '../src/index';
import { Memory } from '@rtos/memory';
import { Opcodes, Random, SEED } from './random';
import { FLASH, RAM, Soup } from './soup';

const CORES: CoreDescription[] = [{ architecture: 'v6-M' }, { architecture: 'v8-M.main', fpu: 'double' }];
const SOUPS = process.env.CI ? 120 : 15;
const CYCLES = 6000;
const [VMOV_S0_S0, BRANCH_TO_NEXT, BKPT] = [[0xeeb0, 0x0a40], 0xe7ff, 0xbe00];

/** Gives all that the observers heard. */
function observe({ core, start }: Soup, random: Random) {
  const heard: string[] = [];
  const hear = (...what: unknown[]) => heard.push(`${what.join()} at ${core.pc} with ${core.sp}`);
  const watch = core.watch(hear);
  for (let count = 0; count < 40; count++)
    watch.add(
      random.pick([FLASH, RAM]) + random.below(0x2000),
      1 + random.below(40),
      random.pick(['read', 'write']),
    );
  core.observe({
    onDeeperStack: hear,
    onDivideByZero: hear,
    ...(random.oneIn(2) && { onCall: hear, onReturn: hear }),
  });
  core.lowestMsp = core.sp;
  core.catchAt(start + 4 * random.below(24));
  core.countCycles();
  let hasWaited = false;
  core.observe({ onWait: () => (hasWaited = true) });
  return () => ({ heard, hasWaited, cycles: [...core.cyclesByAddress()].sort() });
}

describe.each(CORES)('on $architecture', (description) => {
  const opcodes = new Opcodes(description);
  const seeds = Array.from({ length: SOUPS }, (_, index) => SEED * 10_000 + index);

  function run(seed: number, hotArrivals: number, { isObserved = false, longestStretch = Infinity } = {}) {
    const soup = new Soup(opcodes, description, seed);
    const random = new Random(seed, 2);
    soup.core.hotArrivals = hotArrivals;
    const observed = isObserved ? observe(soup, random) : undefined;
    soup.run(CYCLES, () => (longestStretch === Infinity ? Infinity : 1 + random.below(longestStretch)));
    return { log: soup.log, ...observed?.() };
  }

  test('translating, pausing and observing never change a run', () => {
    for (const seed of seeds) {
      const interpreted = run(seed, Infinity, { isObserved: true, longestStretch: 1 });
      expect(run(seed, 3).log, `seed ${seed}`).toEqual(interpreted.log);
      const observed = run(seed, 5, { isObserved: true, longestStretch: 300 });
      expect(observed.log, `seed ${seed}`).toEqual(interpreted.log);
      expect(observed.cycles, `seed ${seed}`).toEqual(interpreted.cycles);
      if (!observed.hasWaited) expect(observed.heard, `seed ${seed}`).toEqual(interpreted.heard);
    }
  });
});

test('each instruction does the same when it is translated, whatever its operands', () => {
  const description = CORES[1];
  const opcodes = new Opcodes(description);
  const random = new Random(SEED);
  const [interpreter, translator] = [Infinity, 1].map((hotArrivals) => {
    const memory = new Memory([
      { address: FLASH, size: 0x100, kind: 'flash' },
      { address: RAM, size: 0x2000, kind: 'ram' },
    ]);
    memory.bytes(RAM, 0x2000).forEach((_, index, bytes) => (bytes[index] = index * 37));
    return Object.assign(new Core(memory, description), { hotArrivals });
  });
  const cores = [interpreter, translator];
  for (const encoding of opcodes.encodings)
    for (let tries = 0, drawings = 0; tries < 200 && drawings < (process.env.CI ? 8 : 2); tries++) {
      const drawn = opcodes.draw(random, encoding);
      if (drawn === undefined || drawn.instruction.branch) continue;
      drawings++;
      for (const core of cores) {
        // The first instruction makes the FPU ready, and the second ends the straight line that the interpreter would keep to.
        [...VMOV_S0_S0, BRANCH_TO_NEXT, ...drawn.halfwords, BKPT].forEach((halfword, index) =>
          core.memory.write(2 * index, halfword, 2),
        );
        core.forgetCode();
      }
      for (let round = 0; round < (encoding.name.startsWith('V') ? 150 : 30); round++) {
        const r = Array.from({ length: 13 }, () =>
          random.oneIn(3) ? RAM + 0x400 + 4 * random.below(64) : random.integer(),
        );
        const s = Array.from({ length: 32 }, (_, index) =>
          index % 2 === 0 && random.oneIn(3) ? 0 : random.float(),
        );
        const [fpscr, xpsr] = [random.fpscr(), (random.word() & 0xf80f_0000) | (1 << 24)];
        const [expected, actual] = cores.map((core) => {
          core.branchTo(1);
          core.r.set([...r, RAM + 0x800, 0]);
          core.s.set(s);
          core.fpscr = fpscr;
          core.xpsr = xpsr;
          return [
            core.run(2),
            core.run(1000),
            core.cycles,
            ...core.r,
            ...core.s,
            core.xpsr,
            core.fpscr,
          ].join();
        });
        if (actual !== expected)
          expect(actual, `${encoding.name} ${drawn.opcode.toString(16)} on ${s}`).toBe(expected);
      }
    }
  expect(translator.memory.bytes(RAM, 0x2000)).toEqual(interpreter.memory.bytes(RAM, 0x2000));
});
