import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { didYouMean, InputError } from '@rtos/core';
import { print } from './terminal/output';
import { table } from './terminal/table';

const FOLDER = fileURLToPath(new URL('../examples', import.meta.url));

/** The source of each example, by name. Those in C have `-c` after theirs. */
function exampleSources(): Map<string, string> {
  const designs = readdirSync(FOLDER).filter((file) => /(?<!\.test)\.(yaml|ts)$/.test(file));
  const programs = readdirSync(join(FOLDER, 'c')).filter((file) => file.endsWith('.c'));
  const examples = [
    ...designs.map((file) => [parse(file).name, join(FOLDER, file)] as const),
    ...programs.map((file) => [`${parse(file).name}-c`, join(FOLDER, 'c', file)] as const),
  ];
  return new Map(examples.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The file to run for each example. One in C that comes built needs no compiler. */
export function exampleFiles(): Map<string, string> {
  const built = (source: string): string => source.replace(/\.c$/, '.elf');
  return new Map(
    [...exampleSources()].map(([name, file]) => [name, existsSync(built(file)) ? built(file) : file]),
  );
}

export function showExamples(name: string | undefined): void {
  const files = exampleSources();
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
