import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lacks } from '../../../../tooling/test/tools';
import { useSandbox } from '../../fixtures/sandbox';

const fixture = (name: string) =>
  readFileSync(new URL(`../../../../packages/firmware/fixtures/board/${name}`, import.meta.url));

const { rtos, folder } = useSandbox({
  'bare.c': fixture('bare.c'),
  'chip.h': fixture('chip.h'),
  'board.ts': `import { readFileSync } from 'node:fs';
import { defineBoard } from '@rtos/design';
export default defineBoard({ firmware: readFileSync('app.elf'), duration: '3ms' }, (board) => board.pin(0x40004002, 5));`,
});

describe.skipIf(lacks('arm-none-eabi-gcc'))('a board', () => {
  test('that init writes takes what is typed, and is never written over', () => {
    rtos('build bare.c -o app.elf');
    expect(rtos('init app.elf').stdout).toContain('rtos run board.yaml');
    const file = join(folder, 'board.yaml');
    const edited = readFileSync(file, 'utf8').replace('# 0x40002008', '0x40002008').replace('help\\r', '');
    writeFileSync(file, edited);
    expect(rtos('run board.yaml --realtime --for 300ms', 'typed\n').stdout).toMatch(/^typed\n/);
    expect(rtos('init app.elf')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('nothing was written'),
    });
    expect(readFileSync(file, 'utf8')).toBe(edited);
  });

  test('in TypeScript takes --watch', () => {
    const { statistics } = JSON.parse(rtos('run board.ts --watch sum --json').stdout);
    expect(statistics.values).toContainEqual(expect.objectContaining({ name: 'sum', max: 15 }));
  });
});
