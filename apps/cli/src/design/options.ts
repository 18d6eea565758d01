import { type Command, Option } from 'commander';
import { repeated, wholeNumber } from '../arguments';
import { type BuildFlags, withTargetOptions } from '../build/options';
import { type ConfigOptions, withConfigOptions } from '../config/options';

/** What every command that runs a design accepts. It is plain data, so a worker can load the same design from it. */
export interface DesignOptions extends ConfigOptions, BuildFlags {
  readonly for?: string;
  readonly port?: string;
  readonly heap?: string;
  readonly kernel?: 'model' | 'own';
  readonly runFaultHandlers?: boolean;
  /** For `rtos heap size`, and no flag. */
  readonly roomyHeap?: boolean;
  readonly watch?: readonly string[];
  /** In seconds. */
  readonly watchdog?: number;
}

export const DEFAULT_WATCHDOG_SECONDS = 5;

export function withDesignOptions(command: Command): Command {
  return withTargetOptions(withConfigOptions(command))
    .option(
      '--for <time>',
      "how long to run, such as 2s, 50ms, 30us, 10ticks or 500cycles (default: the design's own, or 1s)",
    )
    .option(
      '--port <port>',
      'use another port: cortex-m3, cortex-m3-mpu, cortex-m0, generic, generic-avr, a path or a package',
    )
    .option('--heap <heap>', 'use another heap of the same size: 1 to 5, a path or a package')
    .addOption(kernelOption())
    .option('--run-fault-handlers', "for firmware: after a fault's finding, go on into its own fault handler")
    .option(
      '--watch <name>',
      "follow a variable of a scenario or of firmware, or '*' for a scenario's globals; may be repeated",
      repeated,
    )
    .option(
      '--watchdog <seconds>',
      `stop JavaScript that runs this long without yielding; 0 never does (default: ${DEFAULT_WATCHDOG_SECONDS})`,
      wholeNumber(0, 86_400),
    );
}

export function kernelOption(): Option {
  return new Option(
    '--kernel <kernel>',
    "for firmware: the model serves FreeRTOS's calls, or the file's own kernel runs",
  ).choices(['model', 'own']);
}
