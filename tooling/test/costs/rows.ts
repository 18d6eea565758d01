// What the real kernel's calls cost, path by path. docs/fidelity.md says how it was measured.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { CostOptions, Settings } from '@rtos/core';

export interface Row {
  /** The call and its path. */
  readonly key: string;
  /** Whether it counts only what comes before the caller is switched out. */
  readonly beforeSwitch: boolean;
  readonly cycles: number;
  readonly perUnitCycles: number;
  readonly unitIsMasked: boolean;
  readonly maskedCycles: number | undefined;
  readonly stackBytes: number | undefined;
  readonly settings: Partial<Settings>;
}

/** A column of the model's table, with the rows that it is fitted to. */
export interface Build {
  readonly name: string;
  readonly costs: CostOptions;
  readonly rows: Row[];
}

const BEFORE_SWITCH = ' [part before the switch]';

const SETTINGS_OF_VARIANT: Record<string, Partial<Settings>> = {
  'configUSE_TICK_HOOK=1': { useTickHook: true },
  'configUSE_QUEUE_SETS=1': { useQueueSets: true },
  'configCHECK_FOR_STACK_OVERFLOW=2': { checkForStackOverflow: 2 },
  'configSUPPORT_STATIC_ALLOCATION=1': { supportStaticAllocation: true },
};

function read(name: string, wanted: (cells: Record<string, string>) => boolean = () => true): Row[] {
  const text = String(gunzipSync(readFileSync(new URL(`measured/${name}.tsv.gz`, import.meta.url))));
  const [heading, ...lines] = text
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
  const optional = (cell: string) => (cell ? Number(cell) : undefined);
  return lines
    .map((cells) => Object.fromEntries(heading.map((column, index) => [column, cells[index]])))
    .filter(wanted)
    .map((cells) => ({
      key: `${cells.call}: ${cells.path.replace(BEFORE_SWITCH, '')}`,
      beforeSwitch: cells.path.endsWith(BEFORE_SWITCH),
      cycles: Number(cells.cycles),
      perUnitCycles: Number(cells.per_unit_cycles),
      unitIsMasked: cells.unit.endsWith('masked'),
      maskedCycles: optional(cells.masked_cycles),
      stackBytes: optional(cells.stack_bytes),
      settings: SETTINGS_OF_VARIANT[cells.variant] ?? {},
    }));
}

const atLevel = (level: string) => read('kernel-costs', ({ optimisation }) => optimisation === level);

/** A variant lists only the rows that it changes. */
function variant(name: string): Row[] {
  const changed = read('kernel-costs-variants', (cells) => cells.variant === name);
  return atLevel('-O2').map(
    (row) =>
      changed.find(({ key, beforeSwitch }) => key === row.key && beforeSwitch === row.beforeSwitch) ?? row,
  );
}

const build = (measured: NonNullable<CostOptions['measured']>, rows: Row[]): Build => ({
  name: measured,
  costs: { measured },
  rows,
});

export const BUILDS: Build[] = [
  build('cortex-m3-O2', [
    ...atLevel('-O2'),
    ...read('kernel-costs-variants', (cells) => cells.variant in SETTINGS_OF_VARIANT),
  ]),
  build('cortex-m3-Os', atLevel('-Os')),
  build('cortex-m3-O0', atLevel('-O0')),
  build('cortex-m0-O2', read('kernel-costs-cm0')),
  // Only compiled firmware has floating-point registers to save, and its port charges for them.
  build(
    'cortex-m4f-O2',
    read('kernel-costs-cm4f', ({ path }) => !path.includes('FPU')),
  ),
  {
    name: 'no-assertions',
    costs: { measured: 'cortex-m3-O2', assertions: false },
    rows: variant('no configASSERT'),
  },
  {
    name: 'plain-selection',
    costs: { measured: 'cortex-m3-O2', optimisedTaskSelection: false },
    rows: variant('configUSE_PORT_OPTIMISED_TASK_SELECTION=0'),
  },
];
