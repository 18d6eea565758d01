import {
  type Cycles,
  cyclesIn,
  didYouMean,
  type Duration,
  FAULT_CODES,
  InputError,
  resolveSettings,
  type Settings,
  WARNING_CODES,
  type WarningCode,
} from '@rtos/core';

export interface AnalysisOptions {
  /** Codes of warnings to leave out. A fault is never left out. */
  readonly ignore?: readonly string[];
  /** How long a task may be ready without running, and a deleted task may wait to be freed. The default is `1s`. */
  readonly starvationLimit?: Duration;
}

const DEFAULT_STARVATION_LIMIT = '1s';

/** Gives the code back if it is a warning's, and otherwise throws an `InputError` that suggests one. */
export function parseWarningCode(code: string): WarningCode {
  const known = WARNING_CODES.find((each) => each === code);
  if (known !== undefined) return known;
  if (FAULT_CODES.some((each) => each === code))
    throw new InputError(`"${code}" is a fault, which stops the run, so it cannot be ignored.`);
  const hint = didYouMean(code, WARNING_CODES) || ` The warnings are ${WARNING_CODES.join(', ')}.`;
  throw new InputError(`There is no warning "${code}".${hint}`);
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
