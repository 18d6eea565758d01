import {
  type Cycles,
  cyclesIn,
  type Duration,
  InputError,
  parseAllowRule,
  resolveSettings,
  type Settings,
  type WarningCode,
} from '@rtos/core';

export interface AnalysisOptions {
  /** Warnings to leave out, beside those that the design allows: each is `CODE` or `CODE:NAME`. A fault is never left out. */
  readonly ignore?: readonly string[];
  /** How long a task may go without the processor or a mutex that it waits for. The default is `1s`. */
  readonly starvationLimit?: Duration;
  /** Gives each warning the `times` of its first 100,000 repeats. */
  readonly keepTimes?: boolean;
}

const DEFAULT_STARVATION_LIMIT = '1s';

/** Gives the code back if it is a warning's, and otherwise throws an `InputError` that suggests one. */
export function parseWarningCode(code: string): WarningCode {
  return parseAllowRule(code).code;
}

/** Refuses a bad limit now, since an error in a subscriber would reach no one. */
export function checkStarvationLimit({ starvationLimit }: AnalysisOptions): void {
  if (starvationLimit === undefined || cyclesIn(starvationLimit, resolveSettings()) > 0) return;
  throw new InputError(`The starvation limit is ${starvationLimit}, but must be above zero.`);
}

/** Without the settings, only a limit in cycles means anything. */
export function starvationCycles(options: AnalysisOptions, settings: Settings | undefined): Cycles {
  const { starvationLimit = DEFAULT_STARVATION_LIMIT } = options;
  if (settings !== undefined) return Math.max(1, cyclesIn(starvationLimit, settings));
  return typeof starvationLimit === 'number' ? starvationLimit : Infinity;
}
