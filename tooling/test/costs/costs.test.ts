import { describe, expect, test } from 'vitest';
import { casesOf, stretchesOf } from './cases';
import { fittedTable } from './fit';
import { measure } from './rig';
import { BUILDS } from './rows';

const lengthOf = ({ from, to }: { from: number; to: number }) => to - from;

describe.each(process.env.CI ? BUILDS : BUILDS.slice(0, 1))('$name', ({ rows, costs }) => {
  test('costs what the real kernel does on every measured path', () => {
    let previous = { ours: 0, theirs: 0 };
    const errors = casesOf(rows).map((real) => {
      const rig = measure(real, costs);
      const stretches = stretchesOf(real, rig.stretches);
      const cycles = stretches.reduce((total, stretch) => total + lengthOf(stretch), 0);
      const maskedCycles = Math.max(0, ...stretches.filter(({ isMasked }) => isMasked).map(lengthOf));
      const isNear = (what: string, ours: number, theirs: number, share: number, least: number) =>
        expect
          .soft(Math.abs(ours - theirs), `${real.name}: ${what}`)
          .toBeLessThanOrEqual(Math.max(least, share * theirs));
      isNear('cycles', cycles, real.cycles, 0.11, 20);
      if (real.maskedCycles !== undefined) isNear('masked cycles', maskedCycles, real.maskedCycles, 0.25, 25);
      if (real.stackBytes !== undefined && rig.stackBytes !== undefined) {
        expect.soft(rig.stackBytes, `${real.name}: stack`).toBeGreaterThanOrEqual(real.stackBytes);
        isNear('stack', rig.stackBytes, real.stackBytes, 0, 72);
      }
      // A case with more units follows the same with none.
      if (real.units > 0) isNear('the units', cycles - previous.ours, real.cycles - previous.theirs, 0.15, 8);
      previous = { ours: cycles, theirs: real.cycles };
      return Math.abs(cycles / real.cycles - 1);
    });
    expect(errors.filter((error) => error <= 0.05).length / errors.length).toBeGreaterThan(0.9);
  }, 60_000);
});

test.runIf(process.env.CI)(
  'the table is the fit to the measurements',
  async () => {
    await expect(fittedTable()).toMatchFileSnapshot('../../../packages/scheduler/src/costs/table.ts');
  },
  120_000,
);
