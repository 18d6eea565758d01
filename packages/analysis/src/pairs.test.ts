import { readFileSync } from 'node:fs';
import { FAULT_CODES, WARNING_CODES } from '@rtos/core';
import { scenarioDesign } from '@rtos/scenario';
import { describe, expect, test } from 'vitest';
import { recordings } from '../../../tooling/test/recordings';
import { codesOf, run } from '../fixtures/board';
import { FAULT_PAIRS } from '../fixtures/fault-pairs';
import { WAITING_PAIRS } from '../fixtures/waiting-pairs';
import { WARNING_PAIRS } from '../fixtures/warning-pairs';
import { formatFinding } from './index';

const PAIRS = [...FAULT_PAIRS, ...WARNING_PAIRS, ...WAITING_PAIRS];

describe.each(PAIRS)('$finding: $about', ({ finding, design, also = [] }) => {
  test('the mistake gets its finding and no other', () => {
    const { findings } = run(design(false));
    const own = findings.filter(({ code }) => !also.includes(code));
    expect(own.map(({ severity, code }) => `${severity} ${code}`)).toEqual([finding]);
    expect(findings).toHaveLength(1 + also.length);
  });

  test('the mended design gets none', () => expect(run(design(true)).findings).toEqual([]));
});

test('the wording', async () => {
  const texts = PAIRS.map(({ about, design }) => {
    const { findings, cpuClockHz } = run(design(false));
    const showFile = (file) => file.split('/').at(-1);
    const lines = [
      `# ${about}`,
      ...findings.map((finding) => formatFinding(finding, { cpuClockHz, showFile })),
    ];
    return lines.join('\n').replace(/\.ts:\d+/g, '.ts');
  });
  await expect(`${texts.join('\n\n')}\n`).toMatchFileSnapshot('../fixtures/wording.txt');
});

test.each(recordings.filter(({ family }) => family === 'mistakes'))(
  'recorded: $name',
  ({ scenario, finding }) => {
    expect(codesOf(scenarioDesign(scenario)).slice(-1)).toEqual(finding ? [finding] : []);
  },
);

const manual = readFileSync(new URL('../../../docs/findings.md', import.meta.url), 'utf8');
const rowsUnder = (heading) => {
  const section = manual.split(/^## /m).find((text) => text.startsWith(heading));
  return [...section.matchAll(/^\| `([\w-]+)` +\| (.*?) /gm)].map(([, code, kind]) => ({ code, kind }));
};

describe.each([
  ['fault', FAULT_CODES, 'Faults'],
  ['warning', WARNING_CODES, 'Warnings'],
])('every %s', (severity, codes, heading) => {
  const inAnyDesign = rowsUnder(heading).map(({ code }) => code);

  test('of any design has a pair', () => {
    // Only the CLI, which compiles a design's file, can see a generator that is dropped.
    const covered = [...PAIRS.map(({ finding }) => finding), 'warning missing-yield-star'];
    expect(inAnyDesign.filter((code) => !covered.includes(`${severity} ${code}`))).toEqual([]);
  });

  test('is in the manual', () => {
    const inFirmware = rowsUnder('In compiled firmware').filter(({ kind }) =>
      [severity, 'either'].includes(kind),
    );
    expect(new Set([...inAnyDesign, ...inFirmware.map(({ code }) => code)])).toEqual(new Set(codes));
  });
});
