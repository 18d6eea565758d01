import type { Shard } from '@rtos/explore';
import { type Command, InvalidArgumentError } from 'commander';
import { repeated, wholeNumber } from '../arguments';
import { withDesignOptions } from '../design/options';

export function addExploreCommand(program: Command): void {
  withDesignOptions(program.command('explore'))
    .description('run a design many times over its jitters and ranges of work, to find races and worst cases')
    .argument(
      '<file>',
      'an ELF file, a C file, a board file or scenario (.yaml or .json), a TypeScript or JavaScript module, or the name of an example',
    )
    .option('--runs <count>', 'the most runs to make (default: 2000)', wholeNumber(1))
    .option('--seed <number>', 'another seed tries other runs (default: 1)', wholeNumber(0))
    .option('--tick-phase', 'also vary when the first tick comes')
    .option('--tick-wrap', 'also start just before the tick count wraps')
    .option('--shard <i/n>', 'make only the i-th of n shares of the runs, as in a CI matrix', parseShard)
    .option('--workers <count>', 'how many threads to use (default: one for each core)', wholeNumber(1, 256))
    .option('--json', 'print the result as JSON')
    .option('--strict', 'count a warning as a failure too')
    .option('--ignore <code>', 'leave out a warning; may be repeated', repeated)
    .option('--starvation-limit <time>', 'how long a task may be ready without running (default: 1s)')
    .action(async (file, options) => (await import('./explore')).explore(file, options));
}

export function withReplayOption(command: Command): Command {
  return command.option('--replay <token>', 'repeat a run that "rtos explore" found');
}

function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give I/N with I from 1 to N, such as 2/4.');
}
