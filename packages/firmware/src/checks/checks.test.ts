import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { analyse, formatFinding } from '@rtos/analysis';
import { createSystem } from '@rtos/system';
import { beforeAll, describe, expect, test } from 'vitest';
import { buildFixture, FIXTURES, fixtureText } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';
import { loadFirmware, machineOf } from '../index';

const lines = readdirSync(join(FIXTURES, 'checks')).flatMap((file) =>
  fixtureText('checks', file)
    .split('\n')
    .map((text, index) => ({ text, place: `${file}:${index + 1}` })),
);

const CASES = lines.flatMap(({ text }) => {
  const name = /^CASE\((\w+)\)/.exec(text)?.[1];
  const mark = lines.find((line) => line.text.endsWith(` ${name} */`));
  return name ? [{ name, code: mark && /= ([\w-]+) \w+ \*\/$/.exec(mark.text)[1], place: mark?.place }] : [];
});

/** A Cortex-M0 has no ceiling and no VTOR, and its port leaves the frames of `main` alone. */
const NOT_ON_M0 = ['too_urgent', 'main_local_in_global', 'main_local_for_queue'];

const BUILDS = [
  { cpu: 'cortex-m3', level: '-Og' },
  { cpu: 'cortex-m3', level: '-O0' },
  { cpu: 'cortex-m4f', level: '-O2' },
  { cpu: 'cortex-m0', level: '-Os' },
].slice(0, process.env.CI ? undefined : 1);

function runCase(firmware, name, isObserved = true) {
  const system = createSystem(firmware, { duration: '250ms' });
  const { memory, elf } = machineOf(system);
  memory.write(elf.symbols.named('chosen').address, elf.symbols.named(name).address + 1);
  memory.write(elf.symbols.named('isInMain').address, name.startsWith('main_') ? 1 : 0);
  const analysis = isObserved ? analyse(system.bus) : undefined;
  system.run();
  return { system, findings: analysis?.findings };
}

const placesOf = ({ source, cause, backtrace = [] }) =>
  [source, cause?.source, ...backtrace.map((frame) => frame.source)].map(
    (each) => each && `${basename(each.file)}:${each.line}`,
  );

describe.skipIf(lacks('arm-none-eabi-gcc')).each(BUILDS)('on $cpu at $level', (build) => {
  let firmware;
  const found = new Map();
  const findingsOf = (name) => found.get(name) ?? found.set(name, runCase(firmware, name).findings).get(name);
  beforeAll(() => void (firmware = loadFirmware(buildFixture('checks', build))), 60_000);

  test.each(CASES.filter(({ name }) => build.cpu !== 'cortex-m0' || !NOT_ON_M0.includes(name)))(
    '$name gets $code',
    ({ name, code, place }) => {
      const ofChecks = findingsOf(name).filter((finding) => finding.code !== 'lost-tick');
      if (code === undefined) return expect(ofChecks).toEqual([]);
      expect(ofChecks[0]?.code).toBe(code);
      expect(placesOf(ofChecks[0])).toContain(place);
    },
  );

  test('a bare run ends as an observed one does', () => {
    for (const name of [
      'large_local',
      'context_does_not_fit',
      'error_that_blinks',
      'yields_to_nobody',
      'lost_copies',
    ]) {
      const [bare, observed] = [false, true].map((isObserved) => runCase(firmware, name, isObserved).system);
      expect([bare.now, bare.fault?.code, bare.registers]).toEqual([
        observed.now,
        observed.fault?.code,
        observed.registers,
      ]);
    }
  });

  if (build === BUILDS[0])
    test('the wording', async () => {
      const texts = CASES.filter(({ code }) => code).map(({ name, code }) => {
        const finding = findingsOf(name).find((each) => each.code === code);
        const [, ...body] = formatFinding(
          { ...finding, backtrace: [] },
          { showFile: basename, columns: Infinity },
        ).split('\n');
        // Addresses, sizes and times depend on the compiler's version.
        return `${name}\n${body.join('\n')}`
          .replace(/0x[\da-f]{8}/gi, '0x…')
          .replace(/\b\d[\d,.]*\d\b/g, 'N');
      });
      await expect(`${texts.join('\n')}\n`).toMatchFileSnapshot('../../fixtures/checks-wording.txt');
    });
});
