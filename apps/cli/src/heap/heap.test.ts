import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { useSandbox } from '../../fixtures/sandbox';

const LOG =
  'op;id;size\nmalloc;a;88\nmalloc;b;88\nmalloc;kept\x07;24\nfree;a\nfree;b\nmalloc;d;150\nfree;d\nfree;x\n';

const { rtos, folder } = useSandbox({
  'log.csv': LOG,
  'config.h': '#define configTOTAL_HEAP_SIZE 264',
  'design.yaml': 'functions: { main: ["p = pvPortMalloc(100)", "vPortFree(p)", "pvPortMalloc(200)"] }',
  'faulty.yaml': 'functions: { main: ["configASSERT(0)"] }',
});
const json = (commandLine, input?) => JSON.parse(rtos(`${commandLine} --json`, input).stdout);

describe('heap replay', () => {
  it('compares the schemes, and shows the first failure and what was never freed', () => {
    const { stdout, status } = rtos('heap replay log.csv --config config.h');
    expect(status).toBe(0);
    expect(stdout).toContain('Read as CSV: 9 lines used and 0 skipped');
    expect(stdout).toContain('1 free of an unknown address, left out: line 9 (x).');
    expect(stdout).toMatch(/heap_4 +224 +32 +192 +0 +none/);
    expect(stdout).toMatch(/heap_2: fragmented at line 7\..*\n {2}0x20000000 {2}\.+\|\.+####/);
    expect(stdout).toMatch(/kept\\x07 +24 +4/);
  });

  it('reads standard input, and says how it took the sizes', () => {
    const peakOf = (options) =>
      json(`heap replay - --heap 4${options}`, 'malloc 0x20000008 64').schemes[0].peakUsedBytes;
    expect([
      peakOf(''),
      peakOf(' --sizes requested'),
      peakOf(' --sizes requested --port generic-avr'),
    ]).toEqual([64, 72, 68]);
  });

  it('gives heap_5 its regions', () => {
    const { schemes } = json('heap replay log.csv --heap 4,5 --region 0x1000:136 --region 0x2000:136');
    expect(schemes.map(({ failureCount }) => failureCount)).toEqual([0, 1]);
  });
});

describe('heap size', () => {
  const smallest = (commandLine) => json(commandLine).schemes.map(({ size }) => size?.smallestBytes);

  it('sizes a log', () => {
    expect(smallest('heap size log.csv --heap 2,4')).toEqual([392, 232]);
  });

  it('sizes a design, which heap_1 cannot run', () => {
    expect(smallest('heap size design.yaml')).toEqual([undefined, 328, 216, 216, 216]);
  });

  it('names a fault that no size mends', () => {
    expect(rtos('heap size faulty.yaml --heap 2,4')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('heap_2, heap_4: No size works'),
    });
  });
});

describe('heap stress', () => {
  it('runs one case, and plots it', () => {
    expect(json('heap stress --heap 4 --block 100..5000 --free 30000..40000 --seed 1 --plot p.svg')).toEqual({
      failedAt: 3972,
    });
    expect(readFileSync(join(folder, 'p.svg'), 'utf8')).toMatch(
      /heap_2 fails at iteration 8\b[^]*heap_4 fails/,
    );
    expect(json('heap stress --heap 4 --seed 1 --iterations 100')).toEqual({ failedAt: null });
  });

  it('runs the whole table in threads, as measured', () => {
    const measured = readFileSync(
      new URL('../../../../packages/heap-lab/fixtures/fragmentation.tsv', import.meta.url),
      'utf8',
    );
    const shortened = measured.replace(/(?<=^(?:\d+\t){4,})\d+/gm, (cell) =>
      Number(cell) > 100 ? '0' : cell,
    );
    expect(rtos('heap stress --iterations 100 --jobs 2 --tsv').stdout).toBe(shortened);
    expect(rtos('heap stress --iterations 10 --heap 4').stdout).toMatch(/^500 +(?:pass +){7}fail 8$/m);
  });
});

it.each([
  ['replay absent.log', 'absent.log: Cannot read it'],
  ['replay design.yaml', 'design.yaml: No allocation was found'],
  ['replay log.csv --size lots', '--size takes'],
  ['replay log.csv --region 0x2000:64 --region 0x1000:64', 'address order'],
  ['size log.csv --for 1s', '--for applies to a design'],
  ['stress --block 5', 'such as 100..5000'],
  ['stress --heap 3', 'no such figure'],
])('refuses heap %s', (commandLine, message) => {
  expect(rtos(`heap ${commandLine}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
