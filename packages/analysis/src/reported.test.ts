// Mistakes from public bug reports with their mended twins, sound designs, and designs whose warning is intended.
// The findings that they should get are model-labelled.
import { readFileSync } from 'node:fs';
import { scenarioDesign } from '@rtos/scenario';
import { reviseDesign } from '@rtos/system';
import { expect, test } from 'vitest';
import { codesOf, run } from '../fixtures/board';

const cases = readFileSync(new URL('../fixtures/reported-mistakes.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const findingsOf = (name) => run(scenarioDesign(cases.find((each) => each.name === name).scenario)).findings;

test.each(cases)('$name gets $finding', ({ scenario, finding }) => {
  const codes = codesOf(scenarioDesign(scenario));
  if (finding) expect(codes).toContain(finding);
  else expect(codes).toEqual([]);
});

test.each(cases.filter(({ allow }) => allow))('$name is made quiet by $allow', ({ scenario, allow }) => {
  const { findings, leftOut } = run(reviseDesign(scenarioDesign(scenario), { allow: [allow] }));
  expect(findings).toEqual([]);
  expect(leftOut[0].count).toBeGreaterThan(0);
});

test.each([
  ['recursive-plain-take', 'deadlock', 'Take it with xSemaphoreTakeRecursive'],
  ['wake-time-ahead', 'deadline-miss', 'the task no longer waits at all'],
  ['holder-lowered', 'priority-inversion', 'Lower the priority of "holder" only after it has given "lock"'],
  ['mutex-never-given', 'lock-starved', 'Task "setup" never gave it, and is now waiting for queue "jobs"'],
  ['mutex-retaken', 'lock-starved', 'took it back 149 times'],
])('%s: %s says "%s"', (name, code, words) => {
  const { message, fix } = findingsOf(name).find((finding) => finding.code === code);
  expect(`${message} ${fix}`).toContain(words);
});
