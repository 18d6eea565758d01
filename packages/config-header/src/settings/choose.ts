import { type SettingName, type Settings, SETTINGS } from '@rtos/core';
import { type HeaderWarning, Warnings } from '../diagnostics';
import { type ConfigHeader, placeOf, type UnresolvedSetting } from '../header';
import { readConfigHeader } from '../read';
import { CMSIS_PRIORITY_BITS } from '../setting-names';
import type { Assumption } from './assumption';
import { normalised, SETTING_NAMES, spellingsOf } from './spellings';

/** A number for every setting, and where the numbers that are not the header's come from. */
export interface Choice {
  readonly numbers: Readonly<Record<SettingName, number>>;
  readonly assumptions: readonly Assumption[];
  /** Values that are out of range, each replaced by a default. */
  readonly errors: readonly HeaderWarning[];
}

/** The setting without which another has no effect. */
const SWITCHED_BY: Readonly<Partial<Record<SettingName, SettingName>>> = {
  timerTaskPriority: 'useTimers',
  timerQueueLength: 'useTimers',
  timerTaskStackDepth: 'useTimers',
  maxCoRoutinePriorities: 'useCoRoutines',
  totalHeapSize: 'supportDynamicAllocation',
};

/** The names from chip headers that stand for a setting. */
const CHIP_NAMES: Readonly<Record<string, SettingName>> = {
  SystemCoreClock: 'cpuClockHz',
  [CMSIS_PRIORITY_BITS]: 'priorityBits',
  [SETTINGS.priorityBits.cName]: 'priorityBits',
};

export function chooseNumbers(header: ConfigHeader, design: Partial<Settings>): Choice {
  const numbers = {} as Record<SettingName, number>;
  const assumptions = new Map<SettingName, Assumption>();
  const errors = new Warnings();
  for (const name of SETTING_NAMES) {
    const spelling = spellingsOf(name).find((candidate) => candidate in header.values);
    const written = header.values[spelling ?? ''];
    const unresolved = header.unresolved.find((setting) => spellingsOf(name).includes(setting.name));
    if (spelling === undefined || written === undefined) {
      const assumption = unresolved ? standIn(name, unresolved, design, numbers) : leftOut(name, design);
      assumptions.set(name, assumption);
      numbers[name] = assumption.value;
      continue;
    }
    const value = normalised(spelling, written);
    numbers[name] = inRange(name, value) ? value : defaultOf(name, design);
    if (inRange(name, value)) continue;
    const { min, max } = SETTINGS[name];
    const allowed = max === 1 ? '0 or 1' : `from ${min} to ${max}`;
    errors.add(
      'invalid-setting',
      `${spelling} is ${written}, but must be ${allowed}.`,
      placeOf(header, spelling),
    );
  }
  const matters = (name: SettingName): boolean => !SWITCHED_BY[name] || numbers[SWITCHED_BY[name]] === 1;
  return {
    numbers,
    assumptions: [...assumptions].flatMap(([name, assumption]) => (matters(name) ? [assumption] : [])),
    errors: errors.all,
  };
}

function inRange(name: SettingName, value: number): boolean {
  return value >= SETTINGS[name].min && value <= SETTINGS[name].max;
}

function defaultOf(name: SettingName, design: Partial<Settings>): number {
  const { kernelDefault, modelDefault } = SETTINGS[name];
  return Number(design[name] ?? kernelDefault ?? modelDefault);
}

function assuming(name: SettingName, design: Partial<Settings>): string {
  return `Assuming ${design[name] === undefined ? '' : "the design's "}${defaultOf(name, design)}.`;
}

function leftOut(setting: SettingName, design: Partial<Settings>): Assumption {
  const { cName: name, kernelDefault } = SETTINGS[setting];
  if (kernelDefault !== undefined) {
    const value = Number(kernelDefault);
    const shown = setting === 'sysTickClockHz' ? 'the CPU clock' : value;
    return {
      name,
      value,
      cause: 'kernel-default',
      message: `${name} is left out, so it is ${shown}, as in FreeRTOS.`,
    };
  }
  const message = `${name} is not defined; -D ${name}=VALUE supplies it. ${assuming(setting, design)}`;
  return { name, value: defaultOf(setting, design), cause: 'missing', message };
}

function standIn(
  setting: SettingName,
  unresolved: UnresolvedSetting,
  design: Partial<Settings>,
  chosen: Partial<Choice['numbers']>,
): Assumption {
  const { name, reason, missing, file, line } = unresolved;
  const derived = derive(unresolved, chosen);
  const follows = derived !== undefined && inRange(setting, derived);
  const assumed = follows
    ? `Assuming ${derived}, which follows from the value assumed for ${missing.join(' and ')}.`
    : assuming(setting, design);
  const value = follows ? derived : defaultOf(setting, design);
  return {
    name: SETTINGS[setting].cName,
    value,
    cause: 'unresolved',
    message: `${name} is unresolved: ${reason}. ${assumed}`,
    file,
    line,
  };
}

/** `2 << (8 - __NVIC_PRIO_BITS)` must agree with the bits that were assumed, and not fall back to a default. */
function derive(
  { name, missing, expansion }: UnresolvedSetting,
  chosen: Partial<Choice['numbers']>,
): number | undefined {
  const defines: Record<string, number> = {};
  for (const chipName of missing) {
    const setting = CHIP_NAMES[chipName];
    const value = setting && chosen[setting];
    if (value === undefined) return undefined;
    defines[chipName] = value;
  }
  if (missing.length === 0) return undefined;
  const value = readConfigHeader(new TextEncoder().encode(`#define ${name} ${expansion}`), { defines })
    .values[name];
  return value === undefined ? undefined : normalised(name, value);
}
