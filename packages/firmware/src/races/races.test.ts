import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyse } from '@rtos/analysis';
import { explore, replayToken } from '@rtos/explore';
import { createSystem } from '@rtos/system';
import { buildFirmware } from '@rtos/toolchain/node';
import { describe, expect, test } from 'vitest';
import { FIXTURES } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';
import { loadFirmware } from '../load';

const file = join(FIXTURES, 'races/main.c');
const lines = readFileSync(file, 'utf8').split('\n');
const load = (name, level) => loadFirmware(buildFirmware({ files: [file], defines: [name], level }).elf);
const levels = process.env.CI ? ['-O0', '-Og', '-O2'] : ['-Og'];

function racesIn(firmware, variation?) {
  const system = createSystem(firmware, { variation });
  const analysis = analyse(system.bus);
  system.run();
  return analysis.findings.filter(({ code }) => code === 'data-race');
}

describe.skipIf(lacks('arm-none-eabi-gcc')).each(levels)('data races at %s', (level) => {
  test.each([
    ['RACY_COUNTER', /update of "count" is lost: task "busy" read \d+, task "urgent" came between/],
    ['RACY_INTERRUPT', /update of "count" is lost.*interrupt "IRQ5_Handler"/],
    ['RACY_TAKE', /update of "count" is lost.*then stored 0/],
    ['RACY_BIT_FIELD', /update of "bits.*" is lost/],
    ['RACY_REGISTER', /update of the register at 0x4001080c is lost/],
    ['RACY_TORN_READ', /read "pair" in parts/],
    ['RACY_STRUCTURE', /read "point" in parts/],
    ['RACY_TORN_WRITE', /wrote "pair" in parts, and task "urgent" read it/],
  ])('exploring makes %s happen, and its token repeats it', (name, message) => {
    const firmware = load(name, level);
    expect(racesIn(firmware)).toEqual([]);
    const { outcome, findings } = explore(firmware, { runs: 60 });
    expect(outcome).toBe('failed');
    const [race] = findings;
    expect(race.message).toMatch(message);
    expect(lines[race.source.line - 1]).toContain('racy');
    expect(lines[race.cause.source.line - 1]).toContain('other side');
    expect(racesIn(firmware, replayToken(race.token))[0]).toMatchObject({
      at: race.at,
      message: race.message,
    });
  });

  test('a plain run finds one across a wait', () => {
    expect(racesIn(load('RACY_YIELD', level))).toMatchObject([{ objects: ['count', 'busy', 'urgent'] }]);
  });

  test.each(['SOUND_CRITICAL', 'SOUND_ATOMIC', 'SOUND_RELOAD', 'SOUND_RING', 'SOUND_SEQUENCE'])(
    '%s stays quiet',
    (name) => {
      const { outcome, findings } = explore(load(name, level), { runs: process.env.CI ? 30 : 12 });
      expect([outcome, findings]).toEqual(['no-failure-found', []]);
    },
  );
});
