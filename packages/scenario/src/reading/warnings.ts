import { CONFIG_NAMES, type Explanation, UNMODELLED_SETTINGS, type WarningCode } from '@rtos/core';
import type { Origin } from './origin';
import type { Scenario } from './schema';

/** What is doubtful in a file that can still be run. Each run reports it at reset. */
export function warningsOf(
  { config = {} }: Pick<Scenario, 'config'>,
  origin: Origin,
): [WarningCode, Explanation][] {
  const ignored = UNMODELLED_SETTINGS.filter(
    ([name, above]) => !CONFIG_NAMES.includes(name) && Number(config[name]) > above,
  );
  const warnings = ignored.map(([name, , effect]): [WarningCode, Explanation] => [
    'ignored-option',
    {
      message: `${name} is ${config[name]}, which is not modelled: ${effect}.`,
      fix: 'Leave it out, or allow this warning if the difference does not matter.',
      objects: [name],
      source: origin.locate(['config', name]),
    },
  ]);
  if (origin.guessedText === undefined) return warnings;
  const { text, source } = origin.guessedText;
  const message = `The file is not UTF-8, so its code page was taken to be Windows-1252. That gives "${text}".`;
  return [...warnings, ['guessed-encoding', { message, fix: 'Save the file as UTF-8.', source }]];
}
