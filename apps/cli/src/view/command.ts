import type { Command } from 'commander';
import { wholeNumber } from '../arguments';
import { withDesignOptions } from '../design/options';
import { withReplayOption } from '../explore/command';
import { DEFAULT_MAX_EVENTS } from './options';

export function addViewCommand(program: Command): void {
  withReplayOption(withDesignOptions(program.command('view')))
    .description('open a trace or a design in the viewer, and follow its file as it changes')
    .argument('<file>', 'an .rtrace file, a design, or the name of an example')
    .option(
      '--listen <port>',
      'the TCP port to serve on, at 127.0.0.1 (default: any that is free)',
      wholeNumber(0, 65_535),
    )
    .option('--no-open', 'only print the address, and open no browser')
    .option(
      '--max-events <count>',
      `stop a design's run after this many events (default: ${DEFAULT_MAX_EVENTS})`,
      wholeNumber(1, 50_000_000),
    )
    .action(async (file, options) => (await import('./view')).view(file, options));
}
