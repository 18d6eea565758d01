import { CPU_NAMES } from '@rtos/toolchain';
import { type Command, Option } from 'commander';
import { type CompilerOptions, withCompilerOptions } from '../config/options';

/** How C and C++ are compiled. */
export interface BuildFlags extends CompilerOptions {
  readonly cpu?: string;
  /** What follows `-O`. */
  readonly O?: string;
  readonly heap?: string;
  readonly libc?: boolean;
}

export function withTargetOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--cpu <cpu>', 'the processor to compile C for (default: cortex-m3)').choices(CPU_NAMES),
    )
    .addOption(
      new Option('-O <level>', 'the optimisation of C, as in -O2 (default: g)').choices(['0', 'g', 's', '2']),
    );
}

export function addBuildCommand(program: Command): void {
  withCompilerOptions(withTargetOptions(program.command('build')))
    .description("compile C or C++ against FreeRTOS's interface, into an ELF file that runs on the model")
    .argument('<files...>', 'the sources, with FreeRTOSConfig.h beside the first')
    .requiredOption('-o, --output <file>', 'the ELF file to write')
    .option('--heap <heap>', 'which of heap_1 to heap_5 the program uses (default: 4)')
    .option('--no-libc', 'link no library, and leave no absolute path in the file')
    .action(async (files, options) => (await import('./build')).build(files, options));
}
