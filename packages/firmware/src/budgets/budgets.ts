import { cyclesIn, didYouMean, type Duration, InputError, resolveSettings } from '@rtos/core';

/** Limits that a run must keep to. */
export interface Budgets {
  /** The most of the processor's time, such as `60%`: for all but the idle task, or by task, handler and `total`. */
  readonly load?: string | Readonly<Record<string, string>>;
  /** The least in bytes: for every task's stack, or by task and `main`. */
  readonly stackHeadroom?: number | Readonly<Record<string, number>>;
  /** The most bytes of FreeRTOS's heap in use at once. */
  readonly heap?: number;
  /** The longest that interrupts may be masked. */
  readonly maskedTime?: Duration;
  /** The longest call of each function, with all that it calls, and without the time that it is interrupted. */
  readonly functions?: Readonly<Record<string, Duration>>;
}

/** One limit, and how the run did. */
export interface BudgetResult {
  readonly budget: keyof Budgets;
  /** The task, handler or function, if it is about one. */
  readonly name: string | null;
  /** `share` is from 0 to 1. */
  readonly unit: 'share' | 'bytes' | 'cycles';
  readonly limit: number;
  /** Null if the run gave nothing to measure. Such a budget is not kept, since it was never put to the test. */
  readonly measured: number | null;
  readonly isKept: boolean;
}

const KEYS: readonly (keyof Budgets)[] = ['load', 'stackHeadroom', 'heap', 'maskedTime', 'functions'];

/** Runs one check. `path` leads from the budgets to what is checked. */
type Attempt = (path: string[], check: () => unknown) => void;

export function shareIn(text: string): number {
  const share = typeof text === 'string' && /^\d+(\.\d+)? ?%$/.test(text) ? parseFloat(text) / 100 : NaN;
  if (share <= 1) return share;
  throw new InputError(`A load is a share from 0% to 100%, such as 60%, and not "${text}".`);
}

function checkBytes(bytes: number): void {
  if (!Number.isSafeInteger(bytes) || bytes < 0)
    throw new InputError(`"${bytes}" is not a whole number of bytes.`);
}

/** Throws an `InputError` through `attempt` for each mistake. */
export function checkBudgets(
  budgets: Budgets,
  requireFunction: (name: string) => unknown,
  attempt: Attempt = (_, check) => check(),
): void {
  const each = <Value>(
    key: keyof Budgets,
    given: Value | Readonly<Record<string, Value>> | undefined,
    check: (value: Value, name: string) => unknown,
  ): void => {
    if (typeof given === 'object' && given !== null)
      for (const [name, value] of Object.entries(given)) attempt([key, name], () => check(value, name));
    else if (given !== undefined) attempt([key], () => check(given, ''));
  };
  const checkTime = (time: Duration): unknown => cyclesIn(time, resolveSettings());
  const unknown = Object.keys(budgets).find((key) => !KEYS.some((known) => known === key));
  if (unknown) throw new InputError(`There is no budget "${unknown}".${didYouMean(unknown, KEYS)}`);
  each('load', budgets.load, shareIn);
  each('stackHeadroom', budgets.stackHeadroom, checkBytes);
  each('heap', budgets.heap, checkBytes);
  each('maskedTime', budgets.maskedTime, checkTime);
  each('functions', budgets.functions, (time: Duration, name) => [requireFunction(name), checkTime(time)]);
}
