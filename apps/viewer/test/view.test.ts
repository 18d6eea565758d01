import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readTrace } from '@rtos/trace';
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
