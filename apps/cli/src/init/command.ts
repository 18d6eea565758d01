import { type Command, Option } from 'commander';
import { isElfFile } from '../design/file-kinds';
import { printJson } from '../terminal/output';

export function addInitCommands(program: Command): void {
  program
    .command('init')
    .description('start a project with a design, or write a board file for an ELF file')
    .argument('[folder]', 'where to put it, or the ELF file', '.')
    .option('--typescript', 'a TypeScript design with a vitest test, in place of a scenario')
    .addOption(
      new Option('--c', 'a program in C with a vitest test, in place of a scenario').conflicts('typescript'),
    )
    .action(async (folder, options) =>
      isElfFile(folder)
        ? (await import('./board')).initBoard(folder)
        : (await import('./init')).init(folder, options),
    );

  program
    .command('schema')
    .description('print the JSON Schema of scenario files, for completion in an editor')
    .action(async () => printJson((await import('@rtos/scenario')).scenarioJsonSchema()));
}
