import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createSystem } from '@rtos/system';
import { buildFirmware } from '@rtos/toolchain/node';
import { describe, expect, test } from 'vitest';
import { lacks } from '../../../../../tooling/test/tools';
import { loadFirmware, machineOf } from '../../index';

const fixture = (name) => fileURLToPath(new URL(`../../../fixtures/protection/${name}`, import.meta.url));

function run(name, { defines = [], runFaultHandlers = false } = {}) {
  const { elf, warnings } = buildFirmware({ files: [fixture(name)], cpu: 'cortex-m3-mpu', defines });
  expect(warnings).toBe('');
  const system = createSystem(loadFirmware(elf, { runFaultHandlers }));
  const findings = [];
  system.bus.handle({
    warned: ({ finding }) => findings.push(finding),
    faulted: ({ finding }) => findings.push(finding),
  });
  system.runFor('20ms');
  return { system, findings };
}

describe.skipIf(lacks('arm-none-eabi-gcc'))('firmware for the protected port', () => {
  // The text is what the same program printed on FreeRTOS V11.3.0's ARM_CM3_MPU port under QEMU, at -O0, -Og and -O2.
  test('has the rights, faults and heap use that it has on the real port', () => {
    const { system } = run('rights.c', { runFaultHandlers: true });
    expect(machineOf(system).console.text).toBe(readFileSync(fixture('rights.txt'), 'utf8'));
  });

  test('with no mistake has no finding', () => {
    expect(run('mistakes.c', { defines: ['MISTAKE=0'] }).findings).toEqual([]);
  });

  test('that jumps astray before the MPU is on has a bad address', () => {
    expect(run('mistakes.c', { defines: ['MISTAKE=8'] }).system.fault.code).toBe('bad-address');
  });

  test.each([
    [
      1,
      'memory-protection',
      13,
      /Task "logger" tried to write to \w+, in "data.limit".*first byte after region 0/,
    ],
    [2, 'stack-overflow', 8, /ran off its stack of 512 bytes/],
    [3, 'memory-protection', 15, /is unprivileged, and called pvPortMalloc/],
    [4, 'memory-protection', 16, /The core's registers are for privileged code alone/],
    [
      5,
      'unchecked-pointer',
      17,
      /had xQueueReceive write 4 bytes at \w+, but has no right to write there, in "foreign"/,
    ],
    [6, 'mpu-region', 25, /has 100 bytes.*takes in the 28 bytes above it/],
    [7, 'memory-protection', 24, /no right to use its own stack.*region 7 \(the kernel's data and heap/],
  ])('with mistake %i gets %s at line %i', (mistake, code, line, message) => {
    expect(run('mistakes.c', { defines: [`MISTAKE=${mistake}`] }).findings).toMatchObject([
      { code, source: { line }, message: expect.stringMatching(message) },
    ]);
  });
});
