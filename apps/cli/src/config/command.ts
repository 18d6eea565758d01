import type { Command } from 'commander';
import { withCompilerOptions } from './options';

export function addConfigCommand(program: Command): void {
  withCompilerOptions(program.command('config'))
    .description('show what a FreeRTOSConfig.h means, and what is wrong with it')
    .argument('<file>', 'the header')
    .option('--all', 'list every setting that it defines, and every default that it takes')
    .option('--json', 'print everything as JSON')
    .action(async (file, options) => (await import('./show')).showConfig(file, options));
}
