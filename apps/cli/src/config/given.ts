import { readConfigHeader } from '@rtos/config-header';
import { CONFIG_NAMES, didYouMean, InputError, type Settings, settingsFromConfig } from '@rtos/core';
import { definesOf, loadHeader } from './header';
import type { ConfigOptions } from './options';

/** The settings that `--config` or `-D` state outright. For the others, compiled firmware speaks for itself. */
export function settingsGivenBy(options: ConfigOptions): Partial<Settings> {
  const { config } = options;
  const { values, unresolved } =
    config === undefined ? readConfigHeader(asHeader(options)) : loadHeader(config, options);
  const [gap] = config === undefined ? unresolved : [];
  if (gap) throw new InputError(`-D gives ${gap.name} no value that can be worked out.`);

  const { __NVIC_PRIO_BITS, configTICK_TYPE_WIDTH_IN_BITS: tickWidth, ...others } = values;
  const stated = Object.entries({
    configPRIO_BITS: __NVIC_PRIO_BITS,
    // With 64-bit ticks the file runs on its own kernel, which needs no telling.
    configTICK_TYPE_WIDTH_IN_BITS: tickWidth === TICK_TYPE_WIDTH_64_BITS ? undefined : tickWidth,
    ...others,
    configINITIAL_TICK_COUNT: others.configINITIAL_TICK_COUNT && others.configINITIAL_TICK_COUNT >>> 0,
    configUSE_STATS_FORMATTING_FUNCTIONS: others.configUSE_STATS_FORMATTING_FUNCTIONS && 1,
  }).flatMap(([name, value]) => (value === undefined ? [] : [[name, Math.trunc(value)] as const]));
  return settingsFromConfig(Object.fromEntries(stated));
}

const TICK_TYPE_WIDTH_64_BITS = 2;

function asHeader(options: ConfigOptions): Uint8Array {
  const lines = Object.entries(definesOf(options)).map(([name, value]) => {
    if (CONFIG_NAMES.includes(name)) return `#define ${name} ${value}\n`;
    throw new InputError(
      `The file is compiled already, so -D can only override a setting, and ${name} is none.${didYouMean(name, CONFIG_NAMES)}`,
    );
  });
  return new TextEncoder().encode(lines.join(''));
}
