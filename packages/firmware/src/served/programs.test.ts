// Each expected text is what the program printed on the real V11.3.0, and each load is the real kernel's by the cycle table.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createSystem } from '@rtos/system';
import type { BuildOptions } from '@rtos/toolchain';
import { describe, expect, test } from 'vitest';
import { buildFixture, FIXTURES, fixtureText, runElf } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';
import { loadFirmware } from '../load';

const BUILDS: Partial<BuildOptions>[] = [
  { cpu: 'cortex-m4f', level: '-O2' },
  { cpu: 'cortex-m3', level: '-O0' },
  { cpu: 'cortex-m3', level: '-Os' },
  { cpu: 'cortex-m3', level: '-O2' },
];

describe.skipIf(lacks('arm-none-eabi-gcc'))('served programs', { timeout: 60_000 }, () => {
  const programs = [
    ...readdirSync(join(FIXTURES, 'programs')).map((name) => `programs/${name}`),
    ...['copies', 'config-macros', 'overflow-hook', 'idle-hook'].map((name) => `served/${name}`),
  ];
  // Outside CI, each program gets one of the builds.
  const cases = programs.flatMap((folder, index) =>
    BUILDS.filter(
      (_, which) => process.env.CI || which === (folder.includes('float') ? 0 : index % BUILDS.length),
    ).map((build) => ({ folder, ...build })),
  );

  test.each([...cases, { folder: 'programs/timer-ids', cpu: 'cortex-m0', level: '-Os' } as const])(
    '$folder prints what the real kernel did, for $cpu at $level',
    ({ folder, ...build }) => {
      const { system, status, text, machine } = runElf(buildFixture(folder, build));
      expect(system.fault).toBeUndefined();
      expect([status, machine.exitCode, text]).toEqual(['finished', 0, fixtureText(folder, 'expected.txt')]);
    },
  );

  test.each(readdirSync(join(FIXTURES, 'load')))(
    '%s has the load and the stack use of the real kernel',
    (name) => {
      const real = JSON.parse(fixtureText('load', name, 'expected.json'));
      const { analysis } = runElf(buildFixture(`load/${name}`, { level: '-O2' }), '1s');
      const { cpuLoad, tasks } = analysis.statistics;
      expect(Math.abs(cpuLoad / real.load - 1)).toBeLessThan(0.05);
      for (const [task, bytes] of Object.entries<number>(real.stackBytesIfPreemptedAtDeepest)) {
        const { sizeBytes, headroomBytes } = tasks.find((each) => each.name === task).stack;
        const excessBytes = sizeBytes - headroomBytes - 8 - bytes;
        expect(excessBytes, task).toBeGreaterThanOrEqual(-8);
        expect(excessBytes, task).toBeLessThanOrEqual(48);
      }
    },
  );

  test('a run that jumps over idle ticks ends on the same cycle as one that is listened to', () => {
    const elf = buildFixture('programs/timer-ids');
    const [heard, unheard] = [runElf(elf).system, createSystem(loadFirmware(elf))];
    let skipped = 0;
    unheard.bus.handle({ ticksSkipped: ({ count }) => (skipped += count) });
    while (unheard.runFor('7.3ms') === 'paused');
    expect(skipped).toBeGreaterThan(0);
    expect([unheard.now, unheard.inspect(), unheard.registers]).toEqual([
      heard.now,
      heard.inspect(),
      heard.registers,
    ]);
  });

  test.each([1, 2, 3, 5] as const)('heap_%i gives the real figures', (heap) => {
    const { text } = runElf(buildFixture('served/heaps', { heap, defines: [`HEAP=${heap}`] }));
    expect(text).toBe(fixtureText(`served/heaps/expected-${heap}.txt`));
  });
});
