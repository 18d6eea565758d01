import { type Command, Option } from 'commander';
import { wholeNumber } from '../arguments';
import { EXPORT_FORMATS } from './formats';

export interface TraceFileOptions {
  readonly trace?: string;
  readonly traceLast?: number;
  readonly withSources?: boolean;
}

export function withTraceOptions(command: Command): Command {
  return command
    .option('--trace <file>', 'record every event in an .rtrace file')
    .option(
      '--trace-last <events>',
      'keep only the last events in the trace, and the state before them',
      wholeNumber(1),
    )
    .option('--with-sources', "store the design's source files in the trace");
}

export function addExportCommand(program: Command): void {
  const format = new Option('--format <format>', "what to write (default: by the output's extension)");
  program
    .command('export')
    .description('convert a trace for another tool')
    .argument('<trace>', 'an .rtrace file, from rtos run --trace')
    .addOption(format.choices(Object.keys(EXPORT_FORMATS)))
    .option('--with-sources', "put the design's source files in an HTML export")
    .requiredOption('-o, --output <file>', 'the file to write; - is standard output')
    .action(async (file, options) => (await import('./export')).exportTrace(file, options));
}
