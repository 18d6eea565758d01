import { alignDown, InputError, isInputError, resolveSettings, type Settings, SETTINGS } from '@rtos/core';
import type { HeaderWarning } from '../diagnostics';
import { type ConfigHeader, hasAssertions, placeOf } from '../header';
import { TICK_BITS, TICK_WIDTH } from '../setting-names';
import type { Assumption } from './assumption';
import { chooseNumbers } from './choose';
import { HIGHEST_REGISTER_VALUE, priorityStep } from './priority-bits';
import { SETTING_NAMES } from './spellings';

/** Only the headers for Nordic's port have it. */
const NORDIC_SETTING = 'configTICK_SOURCE';

/** What a run with a header uses. */
export interface HeaderSettings {
  readonly settings: Settings;
  /** Every value in `settings` that has an effect and is not the header's own. */
  readonly assumptions: readonly Assumption[];
}

/**
 * Turns a header into the settings of a run. What it leaves out takes FreeRTOS's own default. Only where there is
 * none, or the header's value is unresolved, does the value in `design` stay.
 * @throws InputError if the kernel cannot be built with the header's values.
 */
export function settingsFromHeader(header: ConfigHeader, design: Partial<Settings> = {}): HeaderSettings {
  const { settings, assumptions, errors } = attemptSettings(header, design);
  const [error] = errors;
  if (error)
    throw new InputError(
      error.message,
      error.file === undefined ? undefined : { file: error.file, line: error.line },
    );

  const adjusted = adjustedCeiling(header, settings);
  if (!adjusted) return { settings, assumptions };
  const name = SETTINGS.maxSyscallInterruptPriority.cName;
  const { value } = adjusted;
  const message = `${name} is taken as ${value}, ${adjusted.reason}.`;
  return {
    settings: resolveSettings({ ...settings, maxSyscallInterruptPriority: value }),
    assumptions: [...assumptions, { name, value, cause: 'adjusted', message, ...placeOf(header, name) }],
  };
}

/** What the device makes of a ceiling that is no register value, where no assertion stops it. */
function adjustedCeiling(
  header: ConfigHeader,
  { maxSyscallInterruptPriority: ceiling, priorityBits }: Settings,
): { value: number; reason: string } | undefined {
  const step = priorityStep(priorityBits);
  const kept = alignDown(ceiling, step);
  if (kept === ceiling || ceiling > HIGHEST_REGISTER_VALUE) return undefined;
  const isLevel = kept === 0 && ceiling < 1 << priorityBits;
  if (isLevel && (!hasAssertions(header) || NORDIC_SETTING in header.definitions)) {
    const reason = `reading ${ceiling} as a level, as Nordic's port does. On a standard port it would mask nothing`;
    return { value: ceiling * step, reason };
  }
  if (hasAssertions(header) || kept === 0) return undefined;
  return { value: kept, reason: `which is what ${priorityBits} priority bits keep of ${ceiling}` };
}

/** Gives settings whatever the header says, and lists what is wrong with them. */
export function attemptSettings(
  header: ConfigHeader,
  design: Partial<Settings>,
): HeaderSettings & { errors: HeaderWarning[] } {
  const choice = chooseNumbers(header, design);
  const settings = Object.fromEntries(
    SETTING_NAMES.map((name) => [
      name,
      typeof SETTINGS[name].modelDefault === 'boolean' ? choice.numbers[name] === 1 : choice.numbers[name],
    ]),
  ) as Settings;
  const assumptions = [...choice.assumptions];
  const errors = [...choice.errors];

  const width = header.values[TICK_WIDTH];
  const place = placeOf(header, TICK_WIDTH);
  if (width !== undefined && TICK_BITS[width] === undefined) {
    const allowed = TICK_BITS.map((bits) => `TICK_TYPE_WIDTH_${bits}_BITS`).join(', ');
    errors.push({
      code: 'invalid-setting',
      message: `${TICK_WIDTH} is ${width}, but must be one of ${allowed}.`,
      ...place,
    });
  } else if (width === TICK_BITS.indexOf(64)) {
    const message = `${TICK_WIDTH} asks for 64-bit ticks, which the model does not have. Assuming 32 bits.`;
    assumptions.push({
      name: TICK_WIDTH,
      value: TICK_BITS.indexOf(32),
      cause: 'adjusted',
      message,
      ...place,
    });
  }

  try {
    return { settings: resolveSettings(settings), assumptions, errors };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return {
      settings,
      assumptions,
      errors: [...errors, { code: 'invalid-setting', message: error.message }],
    };
  }
}
