import type { Command } from 'commander';
import { withConfigOptions } from './options';

export function addConfigCommand(program: Command): void {
  withConfigOptions(program.command('config'))
    .description(
      'show what a FreeRTOSConfig.h means and what is wrong with it, or the FreeRTOS in an ELF file',
    )
    .argument('<file>', 'the header, or the ELF file')
    .option('--all', 'list every setting that it defines, and every default that it takes')
    .option('--json', 'print everything as JSON')
    .action(async (file, options) => (await import('./show')).showConfig(file, options));
}
