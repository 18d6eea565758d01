import { type Command, InvalidArgumentError, Option } from 'commander';
import { repeated, wholeNumber } from '../arguments';
import { withConfigOptions } from '../config/options';
import { kernelOption } from '../design/options';
import type { Range } from './options';

function range(text: string): Range {
  const [, from, to] = /^(\d+)\.\.(\d+)$/.exec(text) ?? [];
  if (from === undefined) throw new InvalidArgumentError('Give two whole numbers, such as 100..5000.');
  return [Number(from), Number(to)];
}

function withLogOptions(command: Command): Command {
  const sizes = new Option(
    '--sizes <reading>',
    "whether the log's sizes include the block header (default: detected)",
  );
  return withConfigOptions(command)
    .option(
      '--heap <heaps>',
      'the schemes to compare, such as 2,4; a path or a package is one too (default: all five)',
    )
    .option('--port <port>', 'take the pointer size and alignment from this port (default: cortex-m3)')
    .option('--pattern <regex>', 'read lines by this expression, with the groups id, op and size', repeated)
    .addOption(sizes.choices(['requested', 'block']))
    .addOption(new Option('--base <base>', 'of sizes with no 0x (default: detected)').choices(['10', '16']))
    .option('--json', 'print the results as JSON');
}

export function addHeapCommand(program: Command): void {
  const heap = program.command('heap').description('find out how big a heap to use, and which');

  withLogOptions(heap.command('replay'))
    .description('play an allocation log on each heap scheme')
    .argument('<log>', 'CSV, mtrace, an Mbed or ESP-IDF trace, or traceMALLOC prints; - reads standard input')
    .option('--size <bytes>', "the size of the heap, such as 20000 or 20K (default: the header's, or 32768)")
    .option('--region <address:size>', 'a region of heap_5', repeated)
    .action(async (file, options) => (await import('./replay')).replay(file, options));

  withLogOptions(heap.command('size'))
    .description('find the smallest configTOTAL_HEAP_SIZE that works for each scheme')
    .argument('<file>', 'an allocation log, a design, firmware, or the name of an example')
    .addOption(kernelOption())
    .option('--for <time>', "how long a design runs (default: the design's own, or 1s)")
    .option(
      '--watchdog <seconds>',
      'stop a design that runs this long without yielding',
      wholeNumber(0, 86_400),
    )
    .action(async (file, options) => (await import('./size')).size(file, options));

  heap
    .command('stress')
    .description(
      'run the fragmentation experiment: one case, or with no --block, --free, --seed or --plot, all',
    )
    .option('--heap <heaps>', 'the schemes to run (default: 2,4)')
    .option('--block <from..to>', 'the sizes of the blocks (default: 100..5000)', range)
    .option('--free <from..to>', 'the band in which the free bytes swing (default: 30000..40000)', range)
    .option('--seed <number>', 'of the random numbers (default: 1)', wholeNumber(1, 0xffffffff))
    .option('--iterations <count>', 'how many make a pass (default: 100000)', wholeNumber(1, 1e9))
    .option('--plot <file>', 'draw the free blocks over time as SVG, heap_2 against heap_4')
    .option(
      '--jobs <count>',
      'how many threads run the whole table (default: one for each core)',
      wholeNumber(1, 256),
    )
    .option('--json', 'print the results as JSON')
    .addOption(
      new Option('--tsv', "print each seed's failing iteration, or 0, for the whole table").conflicts([
        'json',
        'block',
        'free',
        'seed',
        'plot',
      ]),
    )
    .action(async (options) => (await import('./stress')).stress(options));
}
