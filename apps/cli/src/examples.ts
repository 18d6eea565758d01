import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { didYouMean, InputError } from '@rtos/core';
import { print } from './terminal/output';
import { table } from './terminal/table';

const FOLDER = fileURLToPath(new URL('../examples', import.meta.url));

/** The file of each example, by name. */
export function exampleFiles(): Map<string, string> {
  const files = readdirSync(FOLDER).filter((file) => /(?<!\.test)\.(yaml|ts)$/.test(file));
  return new Map(files.sort().map((file) => [parse(file).name, join(FOLDER, file)]));
}

export function showExamples(name: string | undefined): void {
  const files = exampleFiles();
  if (name !== undefined) {
    const file = files.get(name);
    if (!file)
      throw new InputError(
        `There is no example "${name}".${didYouMean(name, files.keys()) || ' "rtos examples" lists them.'}`,
      );
    return print(readFileSync(file, 'utf8').trimEnd());
  }
  const rows = [...files].map(([example, file]) => [example, parse(file).ext.slice(1), summaryOf(file)]);
  print(table(['example', 'kind', 'shows'], rows));
  print('\nRun one with "rtos run NAME", and read it with "rtos examples NAME".');
}

/** A scenario's `about`, or a module's first comment. */
function summaryOf(file: string): string {
  return /^(?:about:|\/\/) (.*)/m.exec(readFileSync(file, 'utf8'))?.[1] ?? '';
}
