import { readFileSync } from 'node:fs';
import { createSystem } from '@rtos/system';
import { describe, expect, test } from 'vitest';
import { lacks } from '../../../../tooling/test/tools';
import { BOARDS, compile, fixture, runOnQemu, wordsOf } from '../../../thumb/test/boards';
import { loadFirmware, machineOf } from '../index';

describe.skipIf(lacks('arm-none-eabi-gcc', 'qemu-system-arm'))('a context switcher of its own', () => {
  test.each(BOARDS)('gives the results that it gives on QEMU, on a $cpu', (board) => {
    const { elf, image } = compile(board, readFileSync(fixture('switcher.c'), 'utf8'), '-O2');
    const system = createSystem(loadFirmware(elf));
    expect(system.runFor('5s')).toBe('finished');
    const machine = machineOf(system);
    const { text } = machine.console;
    expect(text).toMatch(/^[\da-f]{24}$/);
    expect(wordsOf(Buffer.from(text))).toEqual(runOnQemu(board, image));
    expect(machine.variable('ticks')).toBeGreaterThan(50);
  });
});
