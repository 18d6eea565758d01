import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encodeTrace, readTrace } from '@rtos/trace';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cliPath, rtos } from '../tools/chromium.mjs';
import { describeInBrowser, expectText } from './browser';
import { saveByRename, serve } from './serving';

const scenario = (statement) =>
  `config: { configCPU_CLOCK_HZ: 1000000 }\nfunctions:\n  main:\n    - ${statement}\n`;

const moduleWith = (body) => `import { cortexM3 } from '@rtos/port-cortex-m3';
import { defineSystem } from '@rtos/system';
import { milliseconds } from './figures';
export default defineSystem({ port: cortexM3(), autoStart: false }, function* (rtos) {
  ${body}
});`;

describeInBrowser('rtos view', ({ folder, visit }) => {
  test('follows a scenario, and keeps the last good trace under an error', async () => {
    const file = join(folder, 'board.yaml');
    writeFileSync(file, scenario('work(3000)'));
    const page = await visit(await serve([file], folder));
    await expectText(page.locator('.summary')).toMatch(/^board.yaml .* 3 ms/);
    saveByRename(file, scenario('wrok(3000)'));
    await expectText(page.getByRole('alert')).toMatch(/^board.yaml:4 .*wrok/);
    await expectText(page.locator('.summary')).toContain('3 ms');
    saveByRename(file, scenario('work(7000)'));
    await expectText(page.locator('.summary')).toContain('7 ms');
    await expectText(page.getByRole('alert')).toBe('');
  });

  test('follows what a module imports, and outlives one that is stuck, ends the process or runs on', async () => {
    const file = join(folder, 'board.ts');
    writeFileSync(file, moduleWith('yield* rtos.work(rtos.ms(milliseconds));'));
    writeFileSync(join(folder, 'figures.ts'), 'export const milliseconds = 2;');
    const page = await visit(await serve([file, '--watchdog', '3', '--max-events', '500'], folder));
    await expectText(page.locator('.summary')).toContain('2 ms');
    saveByRename(join(folder, 'figures.ts'), 'export const milliseconds = 5;');
    await expectText(page.locator('.summary')).toContain('5 ms');

    saveByRename(file, moduleWith('for (;;);'));
    await page.getByRole('tab', { name: 'Findings' }).click();
    await expectText(page.getByRole('tabpanel')).toMatch(/^time-stands-still fault .* board.ts:5/);
    saveByRename(file, moduleWith('process.exit(0);'));
    await expectText(page.getByRole('alert')).toContain('ended with no trace');
    saveByRename(file, moduleWith('for (;;) yield* rtos.work(1);'));
    await expectText(page.getByRole('note')).toContain('limit of 500 events');
  });
});

describe('the server of rtos view', () => {
  const folder = mkdtempSync(join(tmpdir(), 'rtos-view-'));
  const refusal = (...words) => {
    const { status, stderr } = spawnSync(process.execPath, [cliPath, 'view', '--no-open', ...words], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 60_000,
    });
    return [status, stderr];
  };
  beforeAll(() => {
    rtos(['run', 'deadlock', '--trace', 'run.rtrace'], folder);
    writeFileSync(join(folder, 'text.rtrace'), 'This is only text.');
    writeFileSync(join(folder, 'bad.yaml'), scenario('wrok(1)'));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('runs an example with the design options', async () => {
    const url = await serve(['deadlock', '--for', '3ms', '--port', 'cortex-m0'], folder);
    const trace = readTrace(new Uint8Array(await (await fetch(`${url}trace`)).arrayBuffer()));
    expect([trace.reset.port, (1000 * trace.end) / trace.reset.settings.cpuClockHz]).toEqual([
      'cortex-m0',
      3,
    ]);
  });

  test('is on loopback, answers only to its own name, serves no files, and keeps its port', async () => {
    const url = await serve(['run.rtrace'], folder);
    const { hostname, port } = new URL(url);
    const statusOf = (path, host) =>
      new Promise((resolve) =>
        get({ hostname, port, path, headers: { host } }, (response) => resolve(response.resume().statusCode)),
      );
    expect(hostname).toBe('127.0.0.1');
    expect(await statusOf('/trace', `localhost:${port}`)).toBe(200);
    expect(await statusOf('/trace', `localhost.example:${port}`)).toBe(403);
    expect(await statusOf('/run.rtrace', `localhost:${port}`)).toBe(404);
    expect(refusal('run.rtrace', '--listen', port)).toEqual([2, expect.stringContaining('it is in use')]);
  });

  test('gives only the sources that the run names, and that lie in the project', async () => {
    mkdirSync(join(folder, 'project'));
    writeFileSync(join(folder, 'outside.c'), 'int outside;');
    writeFileSync(join(folder, 'project/inside.c'), 'int inside;');
    writeFileSync(join(folder, 'project/unnamed.c'), 'int unnamed;');
    const named = ['inside.c', '/build/machine/inside.c', '../outside.c', join(folder, 'outside.c')];
    const { reset } = readTrace(readFileSync(join(folder, 'run.rtrace')));
    const marks = named.map((file) => ({ type: 'marked', at: 0, name: 'here', source: { file, line: 1 } }));
    writeFileSync(join(folder, 'project/run.rtrace'), encodeTrace([reset, ...marks]));
    const url = await serve(['run.rtrace'], join(folder, 'project'));
    const textOf = async (file) => (await fetch(`${url}source?${new URLSearchParams({ file })}`)).text();
    expect(await Promise.all([...named, 'unnamed.c'].map(textOf))).toEqual([
      'int inside;',
      'int inside;',
      '',
      '',
      '',
    ]);
  });

  test('runs again when a file that the header includes is changed', async () => {
    writeFileSync(join(folder, 'config.h'), '#include "clock.h"\n#define configCPU_CLOCK_HZ CLOCK\n');
    writeFileSync(join(folder, 'clock.h'), '#define CLOCK 1000000\n');
    writeFileSync(join(folder, 'work.yaml'), scenario('work(3000)'));
    const url = await serve(['work.yaml', '--config', 'config.h'], folder);
    const clock = async () =>
      readTrace(new Uint8Array(await (await fetch(`${url}trace`)).arrayBuffer())).reset.settings.cpuClockHz;
    saveByRename(join(folder, 'clock.h'), '#define CLOCK 2000000\n');
    await expect.poll(clock, { timeout: 45_000 }).toBe(2_000_000);
  });

  test.each([
    ['missing.yaml', 'no such file'],
    ['.', 'it is a folder'],
    ['text.rtrace', 'text.rtrace: '],
    ['bad.yaml', 'bad.yaml:4: '],
    ['deadlock --for soon', 'soon'],
    ['run.rtrace --heap 2', '--heap cannot change it'],
  ])('refuses %s', (commandLine, cause) => {
    expect(refusal(...commandLine.split(' '))).toEqual([2, expect.stringContaining(cause)]);
  });
});
