import { join } from 'node:path';
import { buildFirmware } from '@rtos/toolchain/node';
import { describe, expect, test } from 'vitest';
import { FIXTURES, runElf } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';
import { loadFirmware } from '../load';
import { summariseFirmware } from '../summary';

const PRINTED = 'peeked 7, took 7, and then 0\nnotified of 50 at 25, with 50 left\n';

const build = (...defines: string[]) =>
  buildFirmware({
    files: ['main.c', 'tasks.c'].map((name) => join(FIXTURES, 'served/older-kernel', name)),
    defines,
  }).elf;

describe.skipIf(lacks('arm-none-eabi-gcc'))('a file with a kernel of V9', { timeout: 60_000 }, () => {
  test("has its calls served in their older forms, and its tick's wrapper run", () => {
    const { text, machine, system } = runElf(build());
    expect(text).toBe(PRINTED);
    expect(machine.variable('wrapperCalls')).toBe(system.rtos.tickCount);
    expect(summariseFirmware(system).limits.join()).toMatch(/V9.*V11.3.0's behaviour stands in/);
  });

  test.each([[['TIMER_TICK']], [['TIMER_TICK', 'SYSTICK_IS_TAKEN']]])(
    'is given ticks in place of a timer that is not modelled: %j',
    (defines) => {
      const { text, machine } = runElf(build(...defines));
      expect(text).toBe(PRINTED);
      expect(machine.assumptions.map(({ text }) => text)).toContain(
        'ordinary ticks were supplied, in place of those of IRQ7_Handler',
      );
      expect(Number(machine.variable('wrapperCalls')) > 0).toBe(defines.length > 1);
    },
  );

  test('is left on its own kernel if that fails to start, since the model would hide it', () => {
    expect(loadFirmware(build())).toMatchObject({
      kernel: 'own',
      whyOwn: expect.stringContaining('fails in start-up'),
    });
  });

  test('is not served by halves', () => {
    const elf = build('HALF_A_KERNEL');
    const why = 'use calls vTaskPlaceOnEventList, which the model does not serve';
    expect(loadFirmware(elf)).toMatchObject({ kernel: 'own', whyOwn: why });
    expect(() => loadFirmware(elf, { kernel: 'model' })).toThrow(why);
  });
});
