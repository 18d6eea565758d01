import {
  isInputError,
  resolveSettings,
  type SettingName,
  type Settings,
  SETTINGS,
  settingsFromConfig,
} from '@rtos/core';
import type { MacroValues } from './from-macros';
import type { Evidence } from './from-symbols';
import { type Found, found, type Origin } from './origin';

export interface ChosenSettings {
  readonly settings: Settings;
  readonly origins: Readonly<Record<SettingName, Origin>>;
}

const NAMES = Object.keys(SETTINGS) as readonly SettingName[];

/** A value that the model cannot take is left out, so that other evidence gets its turn. */
export function evidenceFromValues(values: MacroValues): Evidence {
  const evidence: Evidence = {};
  for (const [cName, { value, origin }] of values) {
    // The kernel takes these as whole numbers of 32 bits, and any formatting above 0 as on.
    const whole = cName === SETTINGS.useStatsFormatting.cName ? Number(value > 0) : value >>> 0;
    try {
      for (const [name, setting] of Object.entries(settingsFromConfig({ [cName]: whole })))
        if (!evidence[name as SettingName]?.value)
          evidence[name as SettingName] = { value: Number(setting), origin };
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
  }
  return evidence;
}

/** Throws an `InputError` for a wrong name or value. */
export function givenEvidence(given: Partial<Settings>): Evidence {
  // What is given may lean on these two, which the file has yet to settle.
  resolveSettings({ supportStaticAllocation: true, useMutexes: true, ...given });
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, found(Number(value), 'given', 'given for this run')]),
  );
}

/** For what a whole configuration leaves out. */
export function kernelDefaults(): Evidence {
  const defaults = NAMES.map((name) => [name, SETTINGS[name].kernelDefault] as const).filter(
    ([, value]) => value !== undefined,
  );
  return Object.fromEntries(
    defaults.map(([name, value]) => [name, found(Number(value), 'default', "FreeRTOS's default")]),
  );
}

export function unusedSetting(name: SettingName): Found<number> {
  const { kernelDefault, modelDefault } = SETTINGS[name];
  return found(Number(kernelDefault ?? modelDefault), 'default', 'nothing in the file uses it');
}

export type Source = (name: SettingName) => Found<number> | undefined;

/** Takes each setting from the first of `sources` that has it. */
export function chooseSettings(sources: readonly Source[]): ChosenSettings {
  const choose = (name: SettingName): Found<number> => {
    const { min, max, kernelDefault, modelDefault } = SETTINGS[name];
    for (const source of sources) {
      const candidate = source(name);
      if (candidate && Number.isInteger(candidate.value) && candidate.value >= min && candidate.value <= max)
        return candidate;
    }
    return found(Number(kernelDefault ?? modelDefault), 'assumed', UNKNOWN[name] ?? 'the file does not tell');
  };
  const chosen = Object.fromEntries(NAMES.map((name) => [name, choose(name)])) as Record<
    SettingName,
    Found<number>
  >;
  reconcile(chosen);

  const typed = (name: SettingName): number | boolean =>
    typeof SETTINGS[name].modelDefault === 'boolean' ? chosen[name].value === 1 : chosen[name].value;
  return {
    settings: resolveSettings(Object.fromEntries(NAMES.map((name) => [name, typed(name)]))),
    origins: Object.fromEntries(NAMES.map((name) => [name, chosen[name].origin])) as Record<
      SettingName,
      Origin
    >,
  };
}

const UNKNOWN: Readonly<Partial<Record<SettingName, string>>> = { cpuClockHz: 'known only when it runs' };

/** Mends combinations that older kernels allow, or that a trimmed file seems to have. */
function reconcile(chosen: Record<SettingName, Found<number>>): void {
  if (!chosen.useMutexes.value) chosen.useRecursiveMutexes = { ...chosen.useMutexes };
  if (!chosen.supportStaticAllocation.value && !chosen.supportDynamicAllocation.value)
    chosen.supportDynamicAllocation = found(1, 'assumed', 'nothing is allocated statically');
  // The port defines the one as the other when the configuration does not.
  if (chosen.sysTickClockHz.value === chosen.cpuClockHz.value)
    chosen.sysTickClockHz = { ...chosen.sysTickClockHz, value: 0 };
}
