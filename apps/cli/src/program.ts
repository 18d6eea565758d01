import { Command, Option } from 'commander';
import { version } from '../package.json';
import { repeated, wholeNumber } from './arguments';
import { addBuildCommand } from './build/command';
import { addConfigCommand } from './config/command';
import { withDesignOptions } from './design/options';
import { addExploreCommand, withReplayOption } from './explore/command';
import { addHeapCommand } from './heap/command';
import { addInitCommands } from './init/command';
import { WORK_CHOICES } from './run/options';
import { addProfileCommand } from './profile/command';
import { addExportCommand, withTraceOptions } from './trace/command';
import { addViewCommand } from './view/command';

/** Declares every command. Each loads its code only when it is the one that runs. */
export function buildProgram(): Command {
  const program = new Command('rtos')
    .description(
      'FreeRTOS as a deterministic model: run a design of tasks, interrupts, queues and heap without a board.',
    )
    .version(version)
    .exitOverride();

  withTraceOptions(withReplayOption(withDesignOptions(program.command('run'))))
    .description('run a design, and show what happened and what is wrong')
    .argument(
      '<file>',
      'an ELF file, a C file, a board file or scenario (.yaml or .json), a TypeScript or JavaScript module, or the name of an example',
    )
    .option('--log', 'print only the call log')
    .option('--marks', "with --log: show the design's own marks and values too, as --watch does")
    .option('--json', 'print a summary as JSON')
    .option('--bare', 'run with no observers, at full speed: only a fault is reported')
    .option('--strict', 'exit with 1 on a warning too')
    .option(
      '--ignore <code[:name]>',
      'leave out a warning, or that about one task, object or line; may be repeated',
      repeated,
    )
    .addOption(
      new Option('--work <choice>', 'what ranges of work, delay and jitter take (default: least)').choices(
        WORK_CHOICES,
      ),
    )
    .option('--starvation-limit <time>', 'how long a task may be ready without running (default: 1s)')
    .option(
      '--gdb <port>',
      'for firmware: wait at reset for GDB on this port of 127.0.0.1; 0 picks one',
      wholeNumber(0, 65_535),
    )
    .option('--realtime', 'pace the run to the wall clock, so that real input can arrive as interrupts')
    .action(async (file, options) => (await import('./run/run')).run(file, options));

  addBuildCommand(program);
  addProfileCommand(program);
  addExploreCommand(program);
  addViewCommand(program);
  addExportCommand(program);
  addConfigCommand(program);
  addHeapCommand(program);
  addInitCommands(program);

  program
    .command('examples')
    .description('list the examples, or print one')
    .argument('[name]')
    .action(async (name) => (await import('./examples')).showExamples(name));

  return program;
}
