import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runElf } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';
import { BOARDS, compile, fixture, runOnQemu, wordsOf } from '../../../thumb/test/boards';

describe.skipIf(lacks('arm-none-eabi-gcc', 'qemu-system-arm'))('a context switcher of its own', () => {
  test.each(BOARDS)('gives the results that it gives on QEMU, on a $cpu', (board) => {
    const { elf, image } = compile(board, readFileSync(fixture('switcher.c'), 'utf8'), '-O2');
    const { text, machine } = runElf(elf);
    expect(text).toMatch(/^[\da-f]{24}$/);
    expect(wordsOf(Buffer.from(text))).toEqual(runOnQemu(board, image));
    expect(machine.variable('ticks')).toBeGreaterThan(50);
  });
});
