import { join } from 'node:path';
import { analyse } from '@rtos/analysis';
import { createSystem } from '@rtos/system';
import { buildFirmware } from '@rtos/toolchain/node';
import { describe, expect, test } from 'vitest';
import { FIXTURES } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';
import { loadFirmware, machineOf } from '../index';

function run(define: string, level = '-Og') {
  const { elf } = buildFirmware({ files: [join(FIXTURES, 'chip/main.c')], defines: [define], level });
  const system = createSystem(loadFirmware(elf), { duration: '50ms' });
  const analysis = analyse(system.bus);
  system.run();
  const machine = machineOf(system);
  const assumed = (kind) => machine.assumptions.filter((each) => each.kind === kind);
  return { system, machine, assumed, findings: analysis.findings };
}

describe.skipIf(lacks('arm-none-eabi-gcc'))('a chip that nothing models', () => {
  test.each(['-O0', '-O2'])('has its clock set up and its console found at %s', (level) => {
    const { system, machine, assumed, findings } = run('PLAIN', level);
    expect(system.settings.cpuClockHz).toBe(48_000_000);
    expect(assumed('poll').map((each) => `${each.function}: ${each.text}`)).toEqual([
      'set_up_clock: bit 17 of 0x40021000 became 1',
      'set_up_clock: bits 0x18 of 0x40021004 became 0x18',
      'await_room: bit 7 of 0x40013800 became 1',
    ]);
    expect(machine.console.text).toBe('up\r\n');
    expect(machine.variable('rounds')).toBe(49);
    expect(findings).toEqual([]);
  });

  test('gets a flag that is tested only once, and says which', () => {
    const { system, assumed } = run('TESTED_ONCE');
    expect(system.contextSwitches).toBeGreaterThan(0);
    expect(assumed('forced-bit')).toMatchObject([{ address: 0x40021000, mask: 2 }]);
  });

  test('ends a start-up poll that pauses between its reads', () => {
    expect(
      run('POLL_WITH_DELAY')
        .assumed('poll')
        .map(({ text }) => text),
    ).toContain('bit 0 of 0x40005414 became 0');
  });

  test('has a boot ROM whose routines succeed', () => {
    const { system, assumed } = run('BOOT_ROM');
    expect(system.contextSwitches).toBeGreaterThan(0);
    expect(assumed('poll')).toContainEqual(
      expect.objectContaining({ function: 'main', text: expect.stringContaining('boot ROM') }),
    );
  });

  test("counts the HAL's milliseconds", () => {
    const { machine, assumed } = run('HAL_DELAY');
    expect(machine.variable('rounds')).toBe(9);
    expect(assumed('tick')).toHaveLength(1);
  });

  test("lets a timer's count grow with time", () => {
    const { machine, assumed } = run('COUNTER');
    expect(machine.variable('rounds')).toBe(49);
    expect(assumed('counter')).toMatchObject([{ address: 0x40000024 }]);
  });

  test('leaves a UART quiet', () => {
    const { machine, assumed } = run('RECEIVE');
    expect(machine.variable('events')).toBe(0);
    expect(assumed('input')).toMatchObject([{ address: 0x40013800, mask: 0x20, function: 'task' }]);
  });

  test('leaves a button up', () => {
    const { machine, assumed } = run('BUTTON');
    expect(machine.variable('events')).toBe(0);
    expect(assumed('input')).toMatchObject([{ address: 0x40010808, mask: 4 }]);
  });

  test("names a delay before the scheduler as the firmware's own mistake", () => {
    const { system } = run('EARLY_DELAY');
    expect(system.fault).toMatchObject({ code: 'delay-before-start', backtrace: [{}, { function: 'main' }] });
    expect(system.fault.guess).toBeUndefined();
  });

  test('says where start-up is stuck, and what a board file would need', () => {
    expect(run('STUCK').findings).toMatchObject([
      {
        code: 'stuck-in-start-up',
        backtrace: [{ function: 'main' }],
        fix: expect.stringContaining('registers: { 0x40005414'),
      },
    ]);
  });
});
