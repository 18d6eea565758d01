import type { Assumption } from '@rtos/core';
import type { FirmwareSummary } from '@rtos/firmware';
import { counted, oneLine } from '@rtos/text';
import { budgetsText } from './budgets';

const MOST_LINES_OF_A_KIND = 8;
const MOST_CLAUSES_A_LINE = 2;

/** What was guessed, what never happened, and what could not be seen. */
export function firmwareNotesText({
  assumptions,
  quietInterrupts,
  limits,
  budgets,
}: FirmwareSummary): string {
  const ofKinds = (...kinds: Assumption['kind'][]): Assumption[] =>
    assumptions.filter(({ kind }) => kinds.includes(kind));
  const assumed = [
    ...ofKinds('clock', 'tick', 'kernel', 'forced-bit', 'flag', 'console').map(({ text }) => text),
    ...byFunction(ofKinds('poll', 'counter'), 'answered polls'),
  ];
  const notExercised = [
    ...byFunction(ofKinds('input'), 'waits for input'),
    ...ofKinds('unused').map(({ text }) => text),
    ...(quietInterrupts.length > 0 ? [`enabled, and never came: ${quietInterrupts.join(', ')}`] : []),
  ];
  return [
    budgetsText(budgets),
    list('Assumed of the board:', assumed),
    list('Not exercised:', notExercised),
    limits.map(oneLine).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function list(heading: string, lines: readonly string[]): string {
  return lines.length === 0 ? '' : [heading, ...lines.map((line) => `  ${oneLine(line)}`)].join('\n');
}

function byFunction(assumptions: readonly Assumption[], what: string): string[] {
  const clauses = new Map<string, string[]>();
  for (const { function: name = 'unknown code', text } of assumptions)
    clauses.set(name, [...(clauses.get(name) ?? []), text]);
  const lines = [...clauses].map(([name, texts]) =>
    texts.length <= MOST_CLAUSES_A_LINE
      ? `${name}: ${texts.join('; ')}`
      : `${name}: ${texts[0]}, and ${texts.length - 1} more`,
  );
  const hidden = lines.splice(MOST_LINES_OF_A_KIND).length;
  return hidden === 0
    ? lines
    : [...lines, `${what} in ${counted(hidden, 'more function')}, which --json lists`];
}
