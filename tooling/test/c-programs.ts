// Builds and runs the C programs that the tests of served firmware use.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyse } from '@rtos/analysis';
import type { RtosEvent } from '@rtos/core';
import { loadFirmware, machineOf } from '@rtos/firmware';
import { createSystem } from '@rtos/system';
import type { BuildOptions } from '@rtos/toolchain';
import { buildFirmware } from '@rtos/toolchain/node';

export const FIXTURES = join(import.meta.dirname, '../../packages/firmware/fixtures');

export const fixtureText = (...path: string[]) => readFileSync(join(FIXTURES, ...path), 'utf8');

/** The `main.c` or `main.cpp` of a folder of fixtures. */
export function buildFixture(folder: string, options: Partial<BuildOptions> = {}): Uint8Array {
  const main = ['main.c', 'main.cpp'].map((name) => join(FIXTURES, folder, name)).filter(existsSync);
  return buildFirmware({ files: main, ...options }).elf;
}

export function runElf(
  elf: Uint8Array,
  duration: `${number}${'s' | 'ms'}` = '5s',
  kept: RtosEvent['type'][] = [],
) {
  const system = createSystem(loadFirmware(elf, { kernel: 'model' }), { duration });
  const analysis = analyse(system.bus);
  const events: RtosEvent[] = [];
  if (kept.length > 0) system.bus.on(...kept).subscribe((event) => events.push(event));
  const status = system.run();
  const machine = machineOf(system);
  return { system, status, analysis, events, machine, text: machine.console.text };
}
