import { CPU_NAMES } from '@rtos/toolchain';
import { type Command, Option } from 'commander';
import type { CompilerOptions } from '../config/options';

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
