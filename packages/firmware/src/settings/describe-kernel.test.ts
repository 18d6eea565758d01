import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readElf } from '@rtos/elf';
import { buildFirmware } from '@rtos/toolchain/node';
import { describe, expect, test } from 'vitest';
import { lacks, scratchFolder } from '../../../../tooling/test/tools';
import { describeKernel } from '../index';

const fixtures = join(import.meta.dirname, '../../fixtures');
const output = join(scratchFolder(), 'kernel.elf');

function build(...options: string[]) {
  const common = ['-mcpu=cortex-m3', '-mthumb', '-nostdlib', '-Wl,-Tdata=0x20000000,-evTaskStartScheduler'];
  execFileSync('arm-none-eabi-gcc', [
    ...common,
    ...options,
    join(fixtures, 'settings/kernel.c'),
    '-o',
    output,
  ]);
  return readElf(readFileSync(output));
}

const CONFIGURED = {
  tickRateHz: 250,
  usePreemption: true,
  useTimeSlicing: false,
  maxPriorities: 5,
  minimalStackSize: 90,
  totalHeapSize: 3072,
  priorityBits: 3,
  maxSyscallInterruptPriority: 64,
  maxTaskNameLength: 10,
  useMutexes: true,
  useTimers: true,
  timerTaskPriority: 3,
  timerQueueLength: 7,
  timerTaskStackDepth: 180,
  includeDelayUntil: true,
};

describe.skipIf(lacks('arm-none-eabi-gcc'))('the FreeRTOS of a file', () => {
  test('comes from its macros, but a version that its symbols belie is not believed', () => {
    const elf = build('-g3', '-Os');
    const kernel = describeKernel(elf);
    expect(kernel).toMatchObject({
      settings: CONFIGURED,
      origins: {
        tickRateHz: { kind: 'macro', text: 'kernel.c:10' },
        timerTaskPriority: { kind: 'macro' },
        cpuClockHz: { kind: 'assumed' },
        idleShouldYield: { kind: 'default' },
      },
      version: {
        value: { name: 'V10.3 to V10.4', number: 100300 },
        origin: { text: expect.stringContaining('says V9.0.0') },
      },
      heap: { value: { scheme: 4, region: { address: elf.symbols.named('ucHeap').address, size: 3072 } } },
      sizes: { task: 112 },
      optimisation: { value: 'Os' },
      tickBits: { value: 32 },
      newlibReentrant: { value: true },
      linkTimeOptimised: { value: false },
      mpuPort: { value: false },
      ticklessIdle: { value: false },
    });
  });

  test.each(['-O0', '-O2'])('is the same from its types, symbols and code at %s', (level) => {
    expect(describeKernel(build('-g', level))).toMatchObject({
      settings: CONFIGURED,
      origins: {
        tickRateHz: { kind: 'code' },
        priorityBits: { kind: 'code' },
        maxPriorities: { kind: 'symbol' },
        maxTaskNameLength: { kind: 'type' },
      },
    });
  });

  test('says what it had to assume without debug information, and gives way to the user', () => {
    const { settings, origins, optimisation, tickBits } = describeKernel(build('-DWIDE_TICKS'), {
      tickRateHz: 100,
    });
    expect([origins.maxTaskNameLength.kind, optimisation.origin.kind]).toEqual(['assumed', 'assumed']);
    expect([settings.tickRateHz, origins.tickRateHz.kind, tickBits.value]).toEqual([100, 'given', 64]);
  });

  test('refuses a wrong setting from the user, and does not pass over it', () => {
    expect(() => describeKernel(build(), { maxPriorities: 0 })).toThrow('configMAX_PRIORITIES is 0');
  });

  test('is none in a stripped file', () => {
    expect(describeKernel(build('-s'))).toBeUndefined();
  });

  test('is what our own build recorded', () => {
    const { elf } = buildFirmware({ files: [join(fixtures, 'pipeline/main.c')], level: '-Os', heap: 2 });
    expect(describeKernel(readElf(elf))).toMatchObject({
      holdsKernel: false,
      version: { value: { name: 'V11.3.0' } },
      settings: { cpuClockHz: 8e6, maxPriorities: 4, useMutexes: false },
      heap: { value: { scheme: 2, region: { size: 4096 } } },
      optimisation: { value: 'Os' },
    });
  });
});
