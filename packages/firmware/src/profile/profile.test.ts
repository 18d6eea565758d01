import { join } from 'node:path';
import { analyse } from '@rtos/analysis';
import { createSystem } from '@rtos/system';
import type { BuildOptions } from '@rtos/toolchain';
import { buildFirmware } from '@rtos/toolchain/node';
import { beforeAll, describe, expect, test } from 'vitest';
import { lacks } from '../../../../tooling/test/tools';
import {
  type CallNode,
  type Firmware,
  lcovOf,
  loadFirmware,
  machineOf,
  type Profile,
  profileOf,
  speedscopeOf,
} from '../index';

const load = (file: string, options: Partial<BuildOptions> = {}) =>
  loadFirmware(buildFirmware({ files: [join(import.meta.dirname, '../../fixtures', file)], ...options }).elf);

function run(firmware: Firmware) {
  const system = createSystem(firmware);
  const [profiler, analysis] = [profileOf(system), analyse(system.bus)];
  system.runFor('20ms');
  return { system, profile: profiler.profile, statistics: analysis.statistics };
}

const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0);
const contextOf = ({ contexts }: Profile, name: string) => contexts.find((each) => each.name === name);
const pathsOf = (nodes: readonly CallNode[], above = ''): string[] =>
  nodes.flatMap((node) => [
    `${above}${node.function}×${node.calls}`,
    ...pathsOf(node.children, `${above}${node.function} `),
  ]);

describe.skipIf(lacks('arm-none-eabi-gcc'))('a profile', () => {
  describe.each([
    { cpu: 'cortex-m3', level: '-O2' },
    { cpu: 'cortex-m0', level: '-O0' },
  ] as const)('of bare-metal code for $cpu at $level', (options) => {
    let outcome: ReturnType<typeof run>;
    beforeAll(() => void (outcome = run(load('profile/bare.c', options))));

    test('follows tail calls, pointers, longjmp and recursion', () => {
      const paths = pathsOf(contextOf(outcome.profile, 'main').calls).map((path) =>
        path.replace('Reset_Handler main ', ''),
      );
      expect(paths).toEqual(
        expect.arrayContaining([
          'passes_on leaf×3',
          'through passes_on leaf×1',
          'leaps leaf×1',
          'leaf×1',
          'nests×1',
          'nests nests nests nests nests nests×1',
        ]),
      );
      const nests = contextOf(outcome.profile, 'main').functions.find((each) => each.function === 'nests');
      expect([nests.calls, nests.cycles, nests.longestCall.cycles]).toEqual([
        6,
        nests.ownCycles,
        nests.ownCycles,
      ]);
    });

    test("gives a function exactly its instructions' cycles", () => {
      const { core, elf } = machineOf(outcome.system);
      const { functions } = contextOf(outcome.profile, 'main');
      const ownOf = (...names: string[]) =>
        sum(functions.filter((each) => names.includes(each.function)).map((each) => each.ownCycles));
      const countedIn = (...names: string[]) =>
        sum(
          [...core.cyclesByAddress()]
            .filter(([pc]) => names.includes(elf.symbols.functionAt(pc)?.name))
            .map(([, cycles]) => cycles),
        );
      // The branch of a tail call counts for the function that it leads to.
      for (const names of [['nests'], ['leaps'], ['has_ticked'], ['leaf', 'passes_on', 'through']])
        expect(ownOf(...names)).toBe(countedIn(...names));
      expect(sum(outcome.profile.contexts.map(({ cycles }) => cycles))).toBe(outcome.system.now);
    });

    test('counts the calls in a loop that is jumped over', () => {
      const { calls, ownCycles, longestCall } = contextOf(outcome.profile, 'main').functions.find(
        (each) => each.function === 'has_ticked',
      );
      expect(calls).toBeGreaterThan(1000);
      expect(calls * longestCall.cycles).toBe(ownCycles);
    });

    test('allows for handlers that could have nested, and did not', () => {
      const { mainStack } = outcome.profile;
      const depths = ['IRQ1_Handler', 'IRQ2_Handler', 'main'].map(
        (name) => contextOf(outcome.profile, name).stack.usedBytes,
      );
      expect(depths[0] - depths[1]).toBe(200);
      expect(mainStack.worstBytes).toBe(
        sum(depths) + contextOf(outcome.profile, 'SysTick').stack.usedBytes + 3 * 36,
      );
      expect(mainStack.path.map((frame) => frame.function).slice(-2)).toEqual([
        '(exception frame)',
        'IRQ1_Handler',
      ]);
      expect(sum(mainStack.path.map(({ bytes }) => bytes))).toBe(mainStack.usedBytes);
      expect(mainStack.usedBytes).toBeLessThan(mainStack.worstBytes - 200);
    });

    test('has the lines that mask, that allocate and that never ran', () => {
      const { masked, heap, files } = outcome.profile;
      expect(masked[0]).toMatchObject({
        from: { source: { line: 32 } },
        to: { source: { line: 34 } },
        count: 1,
      });
      expect(heap).toMatchObject([{ heap: 'C library', source: { line: 28 }, liveBytes: 100 }]);
      const users = files.filter(({ isUsers }) => isUsers);
      expect(
        users.map(({ lines }) => lines.filter(({ cycles }) => cycles === 0).map(({ line }) => line)),
      ).toEqual([[36]]);
      expect(lcovOf({ files: users })).toMatch(
        /^SF:.*bare\.c\n[^]*^FNDA:6,nests\n[^]*^DA:35,1\nDA:36,0\n[^]*^end_of_record\n$/m,
      );
    });
  });

  describe('of tasks', () => {
    let firmware: Firmware;
    let outcome: ReturnType<typeof run>;
    beforeAll(() => void (outcome = run((firmware = load('pipeline/main.c')))));

    test('changes nothing in the run, and agrees with its statistics', () => {
      const plain = createSystem(firmware);
      const analysis = analyse(plain.bus);
      plain.runFor('20ms');
      const { statistics, profile } = outcome;
      expect(statistics).toEqual(analysis.statistics);
      expect(profile.cpuLoad).toBeCloseTo(statistics.cpuLoad, 9);
      expect(profile.masked[0].cycles).toBe(statistics.longestMasked.cycles);
      for (const { name, cyclesIn, stack } of statistics.tasks)
        expect(contextOf(profile, name)).toMatchObject({
          cycles: cyclesIn.running,
          stack: { headroomBytes: stack.headroomBytes },
        });
    });

    test('leaves a call only the cycles of its own task', () => {
      const delay = contextOf(outcome.profile, 'producer').functions.find(
        (each) => each.function === 'vTaskDelay',
      );
      expect(delay.longestCall.cycles).toBeLessThan(1000);
    });

    test('has the deepest path with its frames, and the heap by line', () => {
      const { path, usedBytes } = contextOf(outcome.profile, 'consumer').stack;
      expect(path.map((frame) => `${frame.function}:${frame.source.line}`).slice(0, 4)).toEqual([
        'consume:46',
        'smooth:15',
        'smooth:15',
        'smooth:15',
      ]);
      expect([path[1].bytes, sum(path.map(({ bytes }) => bytes))]).toEqual([40, usedBytes]);
      expect(outcome.profile.heap).toContainEqual(
        expect.objectContaining({ function: 'consume', peakBytes: 208, allocations: 19 }),
      );
    });

    test('reaches speedscope with every cycle', () => {
      const { profiles, shared } = JSON.parse(speedscopeOf(outcome.profile, 'pipeline'));
      expect(sum(profiles.flatMap(({ weights }) => weights))).toBe(outcome.system.now);
      const stacks = profiles.find(({ name }) => name === 'consumer').samples;
      expect(stacks.map((stack) => stack.map((index) => shared.frames[index].name).join())).toContain(
        'consume,record',
      );
    });
  });
});
