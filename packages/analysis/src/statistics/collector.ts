import type { Cycles } from '@rtos/core';
import type { Scene } from '../scene/scene';
import type { Watcher } from '../watcher';
import type { Statistics } from './types';

/** Gathers some of the statistics. Reading them changes nothing, since the run may go on. */
export interface Collector<Part extends keyof Statistics> extends Watcher {
  readonly read: () => Pick<Statistics, Part>;
}

export function observedCycles({ now, beganAt }: Scene): Cycles {
  return Number.isNaN(now) ? 0 : now - beganAt;
}

export function shareOfRun(scene: Scene, cycles: Cycles): number {
  return cycles === 0 ? 0 : cycles / observedCycles(scene);
}

/** JSON has no `NaN`. */
export function ifKnown(value: number): number | undefined {
  return Number.isNaN(value) ? undefined : value;
}
