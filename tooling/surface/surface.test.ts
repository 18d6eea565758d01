// Whatever an entry point exports is promised for good. `released.txt` is what has been promised, and `added/` is what
// will be at the next release, in a file for each package so that changes merge.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildProgram } from '../../apps/cli/src/program';
import { surfaceOfCommand, surfaceOfPackages } from './surface';

const ADDED = join(import.meta.dirname, 'added');
/** The list's flags were read from the help, where this one is only mentioned. */
const NEVER_A_FLAG = 'rtos export --trace';
const linesOf = (file) => readFileSync(file, 'utf8').split('\n').filter(Boolean);
const without = (lines, others) => [...new Set(lines)].filter((line) => !others.has(line)).sort();
const fileFor = (line) => `${/^@rtos\/([\w-]+)/.exec(line)?.[1] ?? 'cli'}.txt`;

const released = new Set(linesOf(join(import.meta.dirname, 'released.txt')));
const present = new Set([...surfaceOfPackages(), ...surfaceOfCommand(buildProgram())]);
const additions = without(present, released);

if (import.meta.env.MODE === 'rewrite') {
  rmSync(ADDED, { recursive: true, force: true });
  mkdirSync(ADDED);
  for (const line of additions) writeFileSync(join(ADDED, fileFor(line)), `${line}\n`, { flag: 'a' });
}

test('the list of what was released changes only at a release', () => {
  expect(
    createHash('sha256')
      .update([...released].join('\n'))
      .digest('hex')
      .slice(0, 16),
  ).toBe('d4cbd71752935ea9');
});

test('all that was released is still there', () => {
  expect(
    without(released, present).filter((line) => line !== NEVER_A_FLAG),
    'Keep each of these, if only as a deprecated alias',
  ).toEqual([]);
});

test('nothing has joined it by accident', () => {
  const listed = new Set(readdirSync(ADDED).flatMap((file) => linesOf(join(ADDED, file))));
  expect(
    { unlisted: without(additions, listed), gone: without(listed, present) },
    'Stop exporting these, or mark them @internal. If they are meant, run "npm run surface"',
  ).toEqual({ unlisted: [], gone: [] });
});
