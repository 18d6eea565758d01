import { BUFFER_PATHS } from './buffer-paths';
import { QUEUE_PATHS } from './queue-paths';
import type { Stretch, Trial } from './rig';
import type { Row } from './rows';
import { SCHEDULER_PATHS } from './scheduler-paths';
import { TASK_PATHS } from './task-paths';
import { TIMER_PATHS } from './timer-paths';

const PATHS = { ...BUFFER_PATHS, ...QUEUE_PATHS, ...SCHEDULER_PATHS, ...TASK_PATHS, ...TIMER_PATHS };

/** A path to take, and what the real kernel took on it. */
export interface Case extends Trial, Pick<Row, 'beforeSwitch' | 'cycles' | 'maskedCycles' | 'stackBytes'> {
  readonly name: string;
  /** The same for cases that take the same path. */
  readonly trialKey: string;
}

/** A row with a cost for each unit is tried with no more units, and with some. */
export function casesOf(rows: Row[]): Case[] {
  return rows.flatMap((row) => {
    const { key, perUnitCycles, settings, beforeSwitch, stackBytes } = row;
    if (!PATHS[key]) throw new Error(`No path is written for "${key}".`);
    const someUnits = perUnitCycles < 4 ? 252 : 4;
    return (perUnitCycles > 0 ? [0, someUnits] : [0]).map((units) => {
      const trialKey = [key, ...Object.keys(settings), ...(units ? [`${units} more`] : [])].join(', ');
      const extra = units * perUnitCycles;
      return {
        ...{ path: PATHS[key], units, settings, trialKey, beforeSwitch, stackBytes },
        name: beforeSwitch ? `${trialKey}, before the switch` : trialKey,
        isMain: key.startsWith('vTaskStartScheduler'),
        cycles: row.cycles + extra,
        maskedCycles:
          row.maskedCycles === undefined ? undefined : row.maskedCycles + (row.unitIsMasked ? extra : 0),
      };
    });
  });
}

export const stretchesOf = ({ beforeSwitch }: Case, all: Stretch[]): Stretch[] =>
  all.filter(({ isBeforeSwitch }) => isBeforeSwitch || !beforeSwitch);
