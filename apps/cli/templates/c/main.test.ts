import { join } from 'node:path';
import { assertNoFindings, createSystem } from '@rtos/design';
import { loadFirmware, machineOf } from '@rtos/firmware';
import { buildFirmware } from '@rtos/toolchain/node';
import { expect, test } from 'vitest';

// For a file from another build, give loadFirmware its bytes: readFileSync('app.elf').
const firmware = loadFirmware(buildFirmware({ files: [join(import.meta.dirname, 'main.c')] }).elf);

test('a second of running shows nothing wrong', () => {
  assertNoFindings(firmware, { duration: '1s' });
});

test('takes a reading every millisecond', () => {
  const system = createSystem(firmware);
  const machine = machineOf(system);

  expect(system.runUntil(() => machine.variable('readingCount') === 100, '1s')).toBe(true);
  expect(system.rtos.tickCount).toBeLessThanOrEqual(100);
});
