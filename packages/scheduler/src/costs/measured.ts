// Five builds of the real kernel were measured, and two variants of one. Any other build is taken to differ from
// Cortex-M3 at -O2 by the sum of what its core, its level and its options each change there.
import type { CostOptions } from '@rtos/core';
import { type Cost, COST_PARTS, type CostParts, FREE } from './parts';
import { COST_TABLE } from './table';

const BASE = 'cortex-m3-O2';

export function measuredParts(options: CostOptions): CostParts {
  const costs = options.measured === undefined ? undefined : costsOf(columnsFor(options));
  // The spread gives an object with fixed fields, which is read faster than a dictionary.
  return { ...Object.fromEntries(COST_PARTS.map((part) => [part, costs?.get(part) ?? FREE])) } as CostParts;
}

function columnsFor({
  measured = BASE,
  assertions = true,
  optimisedTaskSelection = true,
}: CostOptions): string[] {
  const [, core, level] = measured.split('-');
  const columns = [`cortex-${core}-O2`, `cortex-m3-${level}`];
  if (!assertions) columns.push('no-assertions');
  // Cortex-M0 has no instruction to count leading zeros, so it was measured without.
  if (!optimisedTaskSelection && core !== 'm0') columns.push('plain-selection');
  return columns;
}

function costsOf(columns: string[]): Map<string, Cost> {
  const [heading = [], ...rows] = COST_TABLE.trim()
    .split('\n')
    .map((line) => line.split(/ +/));
  return new Map(
    rows.map((cells) => {
      const figure = (index: number): number => {
        const at = (column: string): number => Number(cells[heading.indexOf(column)]?.split('/')[index]);
        return Math.max(
          0,
          columns.reduce((sum, column) => sum + at(column) - at(BASE), at(BASE)),
        );
      };
      return [String(cells[0]), { cycles: figure(0), maskedCycles: figure(1), stackBytes: figure(2) }];
    }),
  );
}
