import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lacks, scratchFolder } from '../../../tooling/test/tools';
import { runOnQemu } from '../fixtures/qemu';
import { exceptionSteps, mpuRound } from '../fixtures/random-steps';
import { BASELINE_STEPS, MAINLINE_STEPS } from '../fixtures/register-steps';
import { runOnModel } from '../fixtures/steps';

const CHIPS = [
  { core: 'cortex-m0' },
  { core: 'cortex-m3', lineCount: 32, mpuRegions: 8 },
  { core: 'cortex-m4', lineCount: 32, mpuRegions: 8 },
  { core: 'cortex-m7', lineCount: 32, mpuRegions: 16 },
];
const SCALE = process.env.CI ? 10 : 1;
const stepsFor = ({ core }) => (core === 'cortex-m0' ? BASELINE_STEPS : MAINLINE_STEPS);
const hex = (value) => (typeof value === 'number' ? value.toString(16) : value);

/** Compares the steps that lead up to the first difference, since what follows it says nothing. */
function expectLogs(steps, actual, expected) {
  const differsAt = steps.findIndex((_, index) => `${actual[index]}` !== `${expected[index]}`);
  const shown = (logs) =>
    steps
      .map(({ kind, a, b }, index) => `${index} ${kind} ${hex(a)} ${hex(b)}: ${logs[index].map(hex)}`)
      .slice(Math.max(0, differsAt - 25), differsAt < 0 ? undefined : differsAt + 1);
  expect(shown(actual)).toEqual(shown(expected));
}

test.each(CHIPS)('$core logs what the list of register steps says', (chip) => {
  const steps = stepsFor(chip);
  expectLogs(
    steps,
    runOnModel(chip, steps).logs,
    steps.map(({ logs = [] }) => logs),
  );
});

describe.skipIf(lacks('arm-none-eabi-gcc', 'qemu-system-arm')).each(CHIPS)(
  '$core does what QEMU does',
  (chip) => {
    const folder = scratchFolder();
    function compare(steps) {
      const { done, logs } = runOnModel(chip, steps);
      expectLogs(done, logs, runOnQemu(chip, done, folder));
      return logs.flat();
    }

    test('in the list of register steps', () => compare(stepsFor(chip)));

    test('in random uses of the exceptions', () => {
      const isMainline = chip.core !== 'cortex-m0';
      const logged = compare(fc.sample(exceptionSteps(isMainline), isMainline ? 5000 * SCALE : 5000));
      expect(logged.filter((value) => value >>> 16 === 0xee00).length).toBeGreaterThan(300);
    });

    if (chip.mpuRegions) {
      test('in random regions and accesses', () => {
        const logged = compare(fc.sample(mpuRound(chip.mpuRegions), 60 * SCALE).flat());
        // HardFault and MemManage; then IACCVIOL, and DACCVIOL with its address.
        expect(logged).toEqual(expect.arrayContaining([3, 4, 0x01, 0x82]));
      });
    }
  },
);
