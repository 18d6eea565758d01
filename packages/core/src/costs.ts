import { InputError } from './errors';
import { didYouMean } from './suggest';
import type { Cycles } from './units';

/** The time that the kernel and the hardware take. All are zero unless the design says otherwise. */
export interface Costs {
  /** Spent under the kernel's mask, after a different task has been chosen. */
  readonly contextSwitch: Cycles;
  /** Spent when a queue or semaphore call is about to block, with the scheduler suspended and the queue locked. */
  readonly queueBlock: Cycles;
  /** Spent before the code of each device or tick handler. */
  readonly interruptEntry: Cycles;
  /** Spent after the code of each device or tick handler. */
  readonly interruptExit: Cycles;
  /** Spent in each tick interrupt, under the kernel's mask. */
  readonly tick: Cycles;
  /** Spent at the start of each kernel call. */
  readonly kernelCall: Cycles;
}

export const NO_COSTS: Costs = Object.freeze({
  contextSwitch: 0,
  queueBlock: 0,
  interruptEntry: 0,
  interruptExit: 0,
  tick: 0,
  kernelCall: 0,
});

/** A core and an optimisation level, for which the real kernel's costs are known. */
export type MeasuredCostsName = `cortex-${'m0' | 'm3' | 'm4f'}-${'O0' | 'Os' | 'O2'}`;

export const MEASURED_COSTS_NAMES: readonly MeasuredCostsName[] = (['m0', 'm3', 'm4f'] as const).flatMap(
  (core) => (['O0', 'Os', 'O2'] as const).map((level) => `cortex-${core}-${level}` as const),
);

/** What a design may say about costs. Cycles that it gives are spent on top of the measured ones. */
export interface CostOptions extends Partial<Costs> {
  /** Each call, tick and switch takes the time, masked time and stack that it takes in the real kernel. */
  readonly measured?: MeasuredCostsName;
  /** With `measured`: whether `configASSERT` is defined. The default is true. */
  readonly assertions?: boolean;
  /** With `measured`: `configUSE_PORT_OPTIMISED_TASK_SELECTION`. The default is true, where the core allows it. */
  readonly optimisedTaskSelection?: boolean;
}

/** What entering an exception takes on each of the measured cores, and what returning from it takes. */
const EXCEPTION_CYCLES = 12;

export function resolveCosts(chosen: CostOptions = {}): Costs {
  const { measured, assertions, optimisedTaskSelection, ...flat } = chosen;
  if (measured !== undefined && !MEASURED_COSTS_NAMES.includes(measured))
    throw new InputError(
      `There are no measured costs "${measured}". Use one of ${MEASURED_COSTS_NAMES.join(', ')}.`,
    );
  for (const [name, value] of Object.entries({ assertions, optimisedTaskSelection })) {
    if (value !== undefined && (typeof value !== 'boolean' || measured === undefined))
      throw new InputError(`In costs, ${name} must be true or false, and needs measured beside it.`);
  }
  const given = Object.entries(flat).filter(([, cycles]) => cycles !== undefined);
  for (const [name, cycles] of given) {
    if (!Object.hasOwn(NO_COSTS, name)) {
      throw new InputError(
        `There is no cost "${name}".${didYouMean(name, [...Object.keys(NO_COSTS), 'measured'])}`,
      );
    }
    if (!Number.isSafeInteger(cycles) || cycles < 0) {
      throw new InputError(`The cost ${name} is ${cycles}, but must be a whole number of cycles, 0 or more.`);
    }
  }
  const exceptions = measured && { interruptEntry: EXCEPTION_CYCLES, interruptExit: EXCEPTION_CYCLES };
  return Object.freeze({ ...NO_COSTS, ...exceptions, ...Object.fromEntries(given) });
}
