import type { Command } from 'commander';
import { withCompilerOptions } from '../config/options';
import { withTargetOptions } from './options';

export function addBuildCommand(program: Command): void {
  withCompilerOptions(withTargetOptions(program.command('build')))
    .description("compile C or C++ against FreeRTOS's interface, into an ELF file that runs on the model")
    .argument('<files...>', 'the sources, with FreeRTOSConfig.h beside the first')
    .requiredOption('-o, --output <file>', 'the ELF file to write')
    .option('--heap <heap>', 'which of heap_1 to heap_5 the program uses (default: 4)')
    .option('--no-libc', 'link no library, and leave no absolute path in the file')
    .action(async (files, options) => (await import('./build')).build(files, options));
}
