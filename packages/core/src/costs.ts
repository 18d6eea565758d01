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

export function resolveCosts(chosen: Partial<Costs> = {}): Costs {
  const given = Object.entries(chosen).filter(([, cycles]) => cycles !== undefined);
  for (const [name, cycles] of given) {
    if (!Object.hasOwn(NO_COSTS, name)) {
      throw new InputError(`There is no cost "${name}".${didYouMean(name, Object.keys(NO_COSTS))}`);
    }
    if (!Number.isSafeInteger(cycles) || cycles < 0) {
      throw new InputError(`The cost ${name} is ${cycles}, but must be a whole number of cycles, 0 or more.`);
    }
  }
  return Object.freeze({ ...NO_COSTS, ...Object.fromEntries(given) });
}
