import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { lacks } from '../../../../tooling/test/tools';
import { useSandbox } from '../../fixtures/sandbox';

const fixture = (name: string) =>
  readFileSync(new URL(`../../../../packages/firmware/fixtures/pipeline/${name}`, import.meta.url), 'utf8');

const { rtos, folder } = useSandbox({
  'main.c': fixture('main.c'),
  'FreeRTOSConfig.h': fixture('FreeRTOSConfig.h').replace('4096', 'HEAP_BYTES'),
  'slow.h': '#define configTICK_RATE_HZ ( 1000 / 4 )',
  'board.yaml': 'firmware: app.elf\nduration: 10ms\nbudgets:\n  maskedTime: 10us\n',
});

describe.skipIf(lacks('arm-none-eabi-gcc'))('measuring firmware', () => {
  beforeAll(() => void rtos('build main.c -D HEAP_BYTES=4096 -o app.elf'));

  test('profile prints its tables and writes its files, but never over its input', () => {
    const { stdout, status } = rtos('profile app.elf --for 10ms --lcov lcov.info --speedscope flames.json');
    expect(stdout).toMatch(
      /Cycles of task "consumer"[^]*record main.c:20[^]*smooth × 3[^]*consume main.c:45[^]*main.c .* at 50/,
    );
    expect(status).toBe(0);
    expect(readFileSync(join(folder, 'lcov.info'), 'utf8')).toContain('DA:50,0');
    expect(JSON.parse(readFileSync(join(folder, 'flames.json'), 'utf8')).name).toBe('app.elf');
    expect(rtos('profile app.elf --lcov app.elf').status).toBe(2);
  });

  test('a broken budget fails the run, even a bare one', () => {
    expect(rtos('run board.yaml --bare')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/maskedTime.*BROKEN/),
    });
  });

  test('heap size finds the least that works, from a build whose heap is too small', () => {
    rtos('build main.c -D HEAP_BYTES=512 -o small.elf');
    const { schemes, configuredBytes } = JSON.parse(
      rtos('heap size small.elf --for 10ms --heap 4 --json').stdout,
    );
    const failuresWith = (bytes: number) =>
      JSON.parse(rtos(`run main.c -D HEAP_BYTES=${bytes} --for 10ms --json`).stdout).statistics.heap.failures;
    const { smallestBytes } = schemes[0].size;
    expect([
      configuredBytes,
      failuresWith(smallestBytes),
      Math.sign(failuresWith(smallestBytes - 8)),
    ]).toEqual([512, 0, 1]);
  });

  test('config shows where each setting is from', () => {
    expect(rtos('config app.elf --config slow.h').stdout).toMatch(
      /configTICK_RATE_HZ +250 +given[^]*configMAX_PRIORITIES +4 +rtos build/,
    );
  });
});
