import { linkSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readTrace } from '@rtos/trace';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { AtomicFile } from '../files';
import { buildProgram } from '../program';
import { printError, printRaw } from '../terminal/output';

vi.mock('../terminal/output', async (original) => ({
  ...(await original()),
  print: vi.fn(),
  printError: vi.fn(),
  printRaw: vi.fn(),
}));

const DESIGN = `functions:
  main:
    - xTaskCreate(blink, "blink", 128, NULL, 1, NULL)
    - vTaskStartScheduler()
  blink:
    - for (;;)
    - vTaskDelay(1)
cycles: 72000000
`;

let folder;
const at = (name) => join(folder, name);
const rtos = (...words) => buildProgram().parseAsync(words, { from: 'user' });
const record = (...more) => rtos('run', at('blink.yaml'), '--bare', '--trace', at('run.rtrace'), ...more);
const opened = () => readTrace(readFileSync(at('run.rtrace')));

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'rtos-trace-'));
  writeFileSync(at('blink.yaml'), DESIGN);
});

afterEach(() => {
  rmSync(folder, { recursive: true });
  process.exitCode = undefined;
  vi.restoreAllMocks();
  vi.clearAllMocks();
});

describe('rtos run --trace', () => {
  it('writes the same bytes wherever the design lies', async () => {
    mkdirSync(at('elsewhere'));
    writeFileSync(at('elsewhere/blink.yaml'), DESIGN);
    await record();
    await rtos('run', at('elsewhere/blink.yaml'), '--trace', at('other.rtrace'));
    expect(readFileSync(at('other.rtrace')).equals(readFileSync(at('run.rtrace')))).toBe(true);
    expect(opened()).toMatchObject({ header: { design: 'blink.yaml' }, problem: undefined, end: 72_000_000 });
    expect([...opened().events()].find(({ source }) => source).source).toEqual({
      file: 'blink.yaml',
      line: 3,
    });
  });

  it('keeps only the last events if asked to', async () => {
    await record('--trace-last', '100');
    const trace = opened();
    expect(trace.length - trace.header.recapEvents).toBe(100);
    expect(trace.stateAfter(0).tasks.map(({ name }) => name)).toEqual(['blink', 'IDLE']);
    expect(readFileSync(at('run.rtrace')).includes(folder)).toBe(false);
    await expect(rtos('run', at('blink.yaml'), '--trace-last', '5')).rejects.toThrow(/needs --trace/);
  });

  it('leaves an older file whole when a write fails in mid-run', async () => {
    writeFileSync(at('run.rtrace'), 'older');
    const { write } = AtomicFile.prototype;
    let room = 3;
    vi.spyOn(AtomicFile.prototype, 'write').mockImplementation(function (bytes) {
      if (room-- === 0)
        throw Object.assign(new Error('Cannot write it: the disk is full.'), { name: 'InputError' });
      write.call(this, bytes);
    });
    await record();
    expect([process.exitCode, readFileSync(at('run.rtrace'), 'utf8')]).toEqual([2, 'older']);
    expect(printError).toHaveBeenCalledWith('error: Cannot write it: the disk is full.');
  });

  it('does not write over the design, under any name', async () => {
    linkSync(at('blink.yaml'), at('run.rtrace'));
    await expect(record()).rejects.toThrow(/would write over it/);
  });
});

describe('rtos export', () => {
  beforeEach(() => record('--for', '3ms'));

  it.each([
    ['out.json', [], '{"displayTimeUnit"'],
    ['out.VCD', [], '$version'],
    ['out.csv', [], 'index,cycle'],
    ['out.csv', ['--format', 'vcd'], '$version'],
  ])('writes %s %j', async (name, options, start) => {
    await rtos('export', at('run.rtrace'), '-o', at(name), ...options);
    expect(readFileSync(at(name), 'utf8').slice(0, start.length)).toBe(start);
  });

  it('writes to standard output for -', async () => {
    await rtos('export', at('run.rtrace'), '--format', 'csv', '-o', '-');
    expect(printRaw.mock.calls.join('')).toMatch(/^index,cycle/);
  });

  it.each([
    ['blink.yaml', DESIGN],
    ['other.json', '{ "cycles": 5, "functions": { "main": [] } }'],
    ['FreeRTOSConfig.h', '#define configUSE_PREEMPTION 1'],
    ['app', '\x7fELF\x01'],
    ['older.csv', Buffer.from('\x89RTRACE\n', 'latin1')],
  ])('does not write over an input such as %s', async (name, content) => {
    writeFileSync(at(name), content);
    await expect(rtos('export', at('run.rtrace'), '--format', 'csv', '-o', at(name))).rejects.toThrow(
      /would write over it/,
    );
    expect(readFileSync(at(name))).toEqual(Buffer.from(content));
  });

  it('writes over an earlier export', async () => {
    writeFileSync(at('out.json'), '{"displayTimeUnit":"ns"}');
    await rtos('export', at('run.rtrace'), '-o', at('out.json'));
    expect(readFileSync(at('out.json'), 'utf8')).toContain('blink');
  });

  it('exports what there is of a cut-off trace, and says so', async () => {
    writeFileSync(at('cut.rtrace'), readFileSync(at('run.rtrace')).subarray(0, -40));
    await rtos('export', at('cut.rtrace'), '-o', at('out.csv'));
    expect(printError).toHaveBeenCalledWith(
      expect.stringMatching(/^warning: .*cut\.rtrace: The trace is cut off/),
    );
    expect(readFileSync(at('out.csv'), 'utf8')).toContain('blink,taskBlocked');
  });

  it('refuses by name what it cannot do, and writes nothing', async () => {
    await expect(rtos('export', at('blink.yaml'), '-o', at('out.csv'))).rejects.toMatchObject({
      message: expect.stringMatching(/not a trace/),
      source: { file: at('blink.yaml') },
    });
    await expect(rtos('export', at('run.rtrace'), '-o', at('out.txt'))).rejects.toThrow(/Give --format/);
    await expect(rtos('export', at('run.rtrace'), '-o', at('run.rtrace'), '--format', 'csv')).rejects.toThrow(
      /would write over it/,
    );
    expect(readdirSync(folder).sort()).toEqual(['blink.yaml', 'run.rtrace']);
  });
});
