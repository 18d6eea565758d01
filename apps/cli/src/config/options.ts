import type { Command } from 'commander';
import { repeated } from '../arguments';

export interface CompilerOptions {
  readonly define?: readonly string[];
  readonly include?: readonly string[];
}

export interface ConfigOptions extends CompilerOptions {
  readonly config?: string;
}

export function withCompilerOptions(command: Command): Command {
  return command
    .option('-D, --define <name=value>', 'define a macro, as in GCC', repeated)
    .option('-I, --include <folder>', 'look there for included headers', repeated);
}

export function withConfigOptions(command: Command): Command {
  return withCompilerOptions(command.option('--config <file>', 'take the settings from a FreeRTOSConfig.h'));
}

/** Whether there is a header to apply, or an option that needs one. */
export function wantsHeader({ config, define, include }: ConfigOptions): boolean {
  return (config ?? define ?? include) !== undefined;
}
