import { join } from 'node:path';
import { analyse } from '@rtos/analysis';
import { createSystem } from '@rtos/system';
import { buildFirmware } from '@rtos/toolchain/node';
import { describe, expect, test } from 'vitest';
import { FIXTURES } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';
import { loadFirmware, machineOf, summariseFirmware } from '../index';

const load = () =>
  loadFirmware(buildFirmware({ files: [join(FIXTURES, 'own/main.c')] }).elf, { kernel: 'own' });

describe.skipIf(lacks('arm-none-eabi-gcc'))("a file's own kernel", () => {
  test('shows its tasks, their states and their stacks', () => {
    const system = createSystem(load(), { duration: '11.5ms' });
    const analysis = analyse(system.bus);
    const wakes = [];
    system.bus.handle({ taskReady: ({ cause }) => wakes.push(cause) });
    system.run();
    const { tasks } = analysis.statistics;
    const named = (name) => tasks.find((task) => task.name === name);
    expect(system.settings.cpuClockHz).toBe(10_000_000);
    expect(['IDLE', 'slow', 'fast'].map((name) => [named(name).role, named(name).stack.sizeBytes])).toEqual([
      ['idle', 512],
      ['application', 512],
      ['application', 512],
    ]);
    expect(named('fast').stack.headroomBytes - named('slow').stack.headroomBytes).toBeGreaterThanOrEqual(200);
    expect(wakes).toEqual([...Array(3).fill('created'), ...Array(7).fill('timeout')]);
    expect(analysis.findings).toEqual([]);
    expect(summariseFirmware(system)).toMatchObject({ kernel: 'own', console: 'slow\n'.repeat(3) });
  });

  test('gives the backtrace of a task that is not running', () => {
    const system = createSystem(load());
    system.runFor('1.5ms');
    const machine = machineOf(system);
    const slow = [...machine.tasks.values()].find(({ name }) => name === 'slow');
    expect(machine.backtrace(slow).map((call) => call.function)).toEqual(
      expect.arrayContaining(['pause', 'slow']),
    );
  });

  test('takes the same course however it is paused', () => {
    const firmware = load();
    const eventsOf = (sliceCycles) => {
      const system = createSystem(firmware);
      const events = [];
      system.bus
        .on('taskSwitched', 'interruptEntered', 'interruptExited', 'printed', 'sleepChanged')
        .subscribe((event) => events.push(event));
      while (system.now < 63_000) system.runFor(sliceCycles);
      return events;
    };
    const whole = eventsOf(63_000);
    expect(whole.length).toBeGreaterThan(40);
    for (const sliceCycles of [1, 7, 1000]) expect(eventsOf(sliceCycles)).toEqual(whole);
  });
});
