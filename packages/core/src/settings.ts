import { InputError } from './errors';
import { SETTINGS, type SettingDefinition } from './setting-table';
import { didYouMean } from './suggest';
import type { Cycles } from './units';

export type SettingName = keyof typeof SETTINGS;

/** The model's `FreeRTOSConfig.h`. */
export type Settings = { readonly [Name in SettingName]: (typeof SETTINGS)[Name]['modelDefault'] };

const NAMES = Object.keys(SETTINGS) as SettingName[];

/** Other spellings that FreeRTOS accepts. */
const OLDER_C_NAMES: Readonly<Record<string, SettingName>> = {
  INCLUDE_vTaskDelayUntil: 'includeDelayUntil',
  INCLUDE_xQueueGetMutexHolder: 'includeGetMutexHolder',
};

const TICK_WIDTH = 'configTICK_TYPE_WIDTH_IN_BITS';

/** The `FreeRTOSConfig.h` names that `settingsFromConfig` reads. */
export const CONFIG_NAMES: readonly string[] = [
  ...NAMES.map((name) => SETTINGS[name].cName),
  ...Object.keys(OLDER_C_NAMES),
  TICK_WIDTH,
];

/** Fills in the defaults, and refuses what the kernel would not compile with. */
export function resolveSettings(chosen: Partial<Settings> = {}): Settings {
  const given = Object.entries(chosen).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) checkSetting(name, value);
  const settings = Object.fromEntries([
    ...NAMES.map((name) => [name, SETTINGS[name].modelDefault]),
    ['useRecursiveMutexes', chosen.useMutexes ?? true],
    ['includePendFunctionCall', chosen.useTimers ?? false],
    ...given,
  ]) as Settings;
  checkTogether(settings);
  // The spread gives an object with fixed fields, which the kernel reads faster than a dictionary.
  return Object.freeze({ ...settings });
}

/** Turns values under their C names into settings. Names outside `CONFIG_NAMES` are passed over. */
export function settingsFromConfig(config: Readonly<Record<string, number>>): Partial<Settings> {
  const settings: Record<string, number | boolean> = {};
  for (const [cName, value] of Object.entries(config)) {
    const name = Object.hasOwn(OLDER_C_NAMES, cName)
      ? OLDER_C_NAMES[cName]
      : NAMES.find((candidate) => SETTINGS[candidate].cName === cName);
    if (name === undefined) continue;
    checkRange(name, value);
    settings[name] = typeof SETTINGS[name].modelDefault === 'boolean' ? value === 1 : value;
  }
  const width = config[TICK_WIDTH];
  if (width === undefined) return settings;
  if (width !== 0 && width !== 1) {
    throw new InputError(`${TICK_WIDTH} must be TICK_TYPE_WIDTH_16_BITS (0) or TICK_TYPE_WIDTH_32_BITS (1).`);
  }
  return { ...settings, use16BitTicks: width === 0 };
}

/** The time between ticks. The timer's reload value is a whole number, so the rate may be slightly off. */
export function tickPeriodOf({ cpuClockHz, sysTickClockHz, tickRateHz }: Settings): Cycles {
  const timerHz = sysTickClockHz || cpuClockHz;
  return Math.round(Math.floor(timerHz / tickRateHz) * (cpuClockHz / timerHz));
}

/** Says that `facility` is refused because a setting turns it off. */
export function turnedOffMessage(facility: string, setting: SettingName): string {
  const { cName, formerCName }: SettingDefinition = SETTINGS[setting];
  const alias = formerCName ? ` Older headers call that setting ${formerCName}.` : '';
  return `${facility} is not available, because ${cName} is 0.${alias}`;
}

function checkSetting(name: string, value: unknown): void {
  if (!Object.hasOwn(SETTINGS, name)) {
    const twin = NAMES.find((candidate) => SETTINGS[candidate].cName === name);
    throw new InputError(
      `There is no setting "${name}".${twin ? ` In TypeScript it is "${twin}".` : didYouMean(name, NAMES)}`,
    );
  }
  const { modelDefault, cName } = SETTINGS[name as SettingName];
  if (typeof value !== typeof modelDefault) {
    throw new InputError(`The setting ${name} (${cName}) must be a ${typeof modelDefault}.`);
  }
  checkRange(name as SettingName, Number(value));
}

function checkRange(name: SettingName, value: number): void {
  const { cName, min, max } = SETTINGS[name];
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const allowed = max === 1 ? '0 or 1' : `a whole number from ${min} to ${max}`;
  throw new InputError(`${cName} is ${value}, but must be ${allowed}.`);
}

function checkTogether(settings: Settings): void {
  if (!settings.supportStaticAllocation && !settings.supportDynamicAllocation) {
    throw new InputError(
      'configSUPPORT_STATIC_ALLOCATION and configSUPPORT_DYNAMIC_ALLOCATION are both 0, so nothing can be created.',
    );
  }
  if (settings.useRecursiveMutexes && !settings.useMutexes) {
    throw new InputError('configUSE_RECURSIVE_MUTEXES is 1, which needs configUSE_MUTEXES to be 1.');
  }
  if (tickPeriodOf(settings) < 1) {
    throw new InputError(
      `configTICK_RATE_HZ (${settings.tickRateHz}) is faster than the clock that the tick counts.`,
    );
  }
}
