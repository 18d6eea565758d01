import type { Command } from 'commander';
import { wholeNumber } from '../arguments';
import { withDesignOptions } from '../design/options';
import { DEFAULT_ROWS } from './options';

export function addProfileCommand(program: Command): void {
  withDesignOptions(program.command('profile'))
    .description("show where firmware's time, stack and heap go, and which lines never ran")
    .argument('<file>', 'an ELF file, a C file or a board file')
    .option('--top <rows>', `how many rows each table has (default: ${DEFAULT_ROWS})`, wholeNumber(1, 1e6))
    .option('--libraries', 'count the lines of the C library, FreeRTOS and drivers too')
    .option('--json', 'print the whole profile as JSON')
    .option('--speedscope <file>', 'write flame graphs for speedscope.app')
    .option('--lcov <file>', 'write which lines ran, as an lcov tracefile')
    .action(async (file, options) => (await import('./profile')).profile(file, options));
}
