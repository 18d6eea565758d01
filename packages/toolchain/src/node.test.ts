import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { C_HEADERS } from '@rtos/c-api/calls';
import { ARM_LAYOUT, objectSizes, resolveSettings, SETTINGS, type Settings } from '@rtos/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { lacks, scratchFolder } from '../../../tooling/test/tools';
import { type BuildOptions, CPU_NAMES } from './flags';
import { buildFirmware } from './node';

const root = scratchFolder();
let programs = 0;

function build(
  text: string,
  chosen: Partial<Settings> = {},
  options: Partial<BuildOptions> = {},
  name = 'main.c',
) {
  const folder = join(root, `program ${++programs}`);
  const settings = resolveSettings(chosen);
  const config = Object.entries(SETTINGS).map(
    ([key, { cName }]) => `#define ${cName} ${Number(settings[key as keyof Settings])}\n`,
  );
  mkdirSync(folder);
  writeFileSync(
    join(folder, 'FreeRTOSConfig.h'),
    `${config.join('')}#define portGET_RUN_TIME_COUNTER_VALUE() 0\n#define configKERNEL_PROVIDED_STATIC_MEMORY 1\n`,
  );
  writeFileSync(join(folder, name), text);
  return buildFirmware({ files: [join(folder, name)], ...options });
}

const INCLUDES = ['FreeRTOS', ...C_HEADERS.map(({ name }) => name), 'list', 'atomic', 'rtos', 'cmsis']
  .map((name) => `#include "${name}.h"\n`)
  .join('');
const textOf = (elf: Uint8Array) => Buffer.from(elf).toString('latin1');

afterEach(() => void vi.unstubAllEnvs());

test('with no compiler, one message says what to install', () => {
  vi.stubEnv('PATH', root);
  expect(() => build('int main(void) { return 0; }')).toThrow(
    /needs arm-none-eabi-gcc.*install gcc-arm-none-eabi/,
  );
});

test('refuses what is not a source file', () => {
  expect(() => buildFirmware({ files: ['notes.txt'] })).toThrow('It is not C');
  expect(() => buildFirmware({ files: [join(root, 'absent.c')] })).toThrow('no such file');
});

describe.skipIf(lacks('arm-none-eabi-gcc'))('with a compiler', { timeout: 60_000 }, () => {
  const EVERYTHING: Partial<Settings> = {
    ...{ supportStaticAllocation: true, useTimers: true, useTraceFacility: true, generateRunTimeStats: true },
    ...{ useApplicationTaskTag: true, threadLocalPointers: 3, notificationEntries: 5, usePosixErrno: true },
    ...{ useStreamBufferCallbacks: true, recordStackHighAddress: true, maxTaskNameLength: 13 },
  };
  const CASES: Partial<Settings>[] = [
    { useQueueSets: false, useMutexes: false, use16BitTicks: true, useListIntegrityBytes: true },
    EVERYTHING,
    { ...EVERYTHING, useMiniListItem: false, supportDynamicAllocation: false },
  ];

  test.each(CPU_NAMES.slice(0, 3).map((cpu, index) => [cpu, CASES[index] ?? {}, index] as const))(
    'every header compiles quietly for %s, and control blocks have their real sizes',
    (cpu, settings, index) => {
      const sizes = objectSizes(resolveSettings(settings), ARM_LAYOUT);
      const types = {
        StaticTask_t: sizes.task,
        StaticQueue_t: sizes.queue,
        StaticTimer_t: sizes.timer,
        CRCB_t: sizes.coRoutine,
        StaticEventGroup_t: sizes.eventGroup,
        StaticStreamBuffer_t: sizes.streamBuffer,
        TaskStatus_t: sizes.taskStatus,
      };
      const claims = Object.entries(types).map(
        ([type, size]) => `static_assert(sizeof(${type}) == ${size}, "${type}");\n`,
      );
      const strict =
        '#pragma GCC diagnostic warning "-Wall"\n#pragma GCC diagnostic warning "-Wextra"\n#include <assert.h>\n';
      const text = `${strict}${INCLUDES}${claims.join('')}int main(void) { vTaskStartScheduler(); }`;
      expect(build(text, settings, { cpu }, index === 1 ? 'main.cpp' : 'main.c').warnings).toBe('');
    },
  );

  test("a compiler's errors come whole", () => {
    expect(() => build('int main(void) {\n  return first + second;\n}')).toThrow(
      /main\.c:2:10: error: .first. undeclared[^]*.second. undeclared/,
    );
  });

  test('a call that a setting turns off names the setting', () => {
    expect(() => build(`${INCLUDES}int main(void) { vTaskDelay(1); }`, { includeDelay: false })).toThrow(
      'vTaskDelay needs INCLUDE_vTaskDelay',
    );
  });

  test('a file with no C library is the same wherever it is built, and carries its settings and macros', () => {
    const text = `${INCLUDES}/* xQueueSend */\nint main(void) { return xQueueSendToBack(0, 0, 0); }`;
    const [first, second] = [1, 2].map(() =>
      textOf(build(text, { tickRateHz: 250 }, { libc: false, heap: 2 }).elf),
    );
    expect(first === second).toBe(true);
    expect(first).not.toMatch(/\0\/(tmp|usr|home|var)\b/);
    expect(first).toMatch(/heap=2\n[^]*configTICK_RATE_HZ=250\n/);
    expect(first?.match(/xQueueSend\w* \d+ main\.c/g)).toEqual([
      `xQueueSendToBack ${text.split('\n').length} main.c`,
    ]);
  });
});
