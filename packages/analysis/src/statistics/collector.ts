import type { Cycles } from '@rtos/core';
import type { RunState } from '../state/run-state';
import type { Watcher } from '../watcher';
import type { Statistics } from './types';

/** Gathers some of the statistics. Reading them changes nothing, since the run may go on. */
export interface Collector<Part extends keyof Statistics> extends Watcher {
  readonly read: () => Pick<Statistics, Part>;
}

export function observedCycles({ now, beganAt }: RunState): Cycles {
  return Number.isNaN(now) ? 0 : now - beganAt;
}

export function shareOfRun(state: RunState, cycles: Cycles): number {
  return cycles === 0 ? 0 : cycles / observedCycles(state);
}

/** JSON has no `NaN`. */
export function ifKnown(value: number): number | undefined {
  return Number.isNaN(value) ? undefined : value;
}
