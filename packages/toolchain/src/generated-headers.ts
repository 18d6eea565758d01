// The parts of our headers that follow from tables: the calls, and the settings with their defaults.
import { C_HEADERS, type CFunction, type CHeader, type CMacro } from '@rtos/c-api/calls';
import { SETTINGS } from '@rtos/core';

/** Every configuration must have these. The others that have no default are needed only with what they belong to. */
const REQUIRED = [
  'configCPU_CLOCK_HZ',
  'configTICK_RATE_HZ',
  'configUSE_PREEMPTION',
  'configMAX_PRIORITIES',
  'configMINIMAL_STACK_SIZE',
  'configUSE_IDLE_HOOK',
  'configUSE_TICK_HOOK',
];

/** The one function that `port.c` has a body for. */
const IN_C = 'xTaskGetTickCount';

const lines = (...texts: string[]): string => `${texts.join('\n')}\n`;

const wayToTurnOn = (setting: string): string =>
  setting === 'portUSING_MPU_WRAPPERS'
    ? '--cpu cortex-m3-mpu'
    : `${setting} in FreeRTOSConfig.h, where it is 0 or missing`;

/** A function that a setting turns off is still declared, so that a call of it can say which setting. */
function declarationOf({ name, prototype, needs }: CFunction): string {
  const refusals = needs.map(
    (setting, index) =>
      `#${index === 0 ? 'if' : 'elif'} !(${setting})\n` +
      `__attribute__((error("${name} needs ${wayToTurnOn(setting)}")))\n`,
  );
  return `${refusals.join('')}${needs.length > 0 ? '#endif\n' : ''}${prototype};`;
}

function definitionOf({ name, parameters, body }: CMacro): string {
  const bracketed = body.replace(/\w+/g, (word) => (parameters.includes(word) ? `(${word})` : word));
  return `#define ${name}(${parameters.join(', ')}) ${bracketed}`;
}

const callsOf = ({ functions, macros }: CHeader): string =>
  lines('RTOS_BEGIN_C', ...functions.map(declarationOf), 'RTOS_END_C', ...macros.map(definitionOf));

const entryOf = ({ name, needs }: CFunction): string =>
  `#if ${[1, ...needs].map((setting) => `(${setting})`).join(' && ')}\nSERVED(${name})\n#endif`;

/** The text of each file in the folder `calls`, by name. */
export function generatedHeaders(): Map<string, string> {
  const settings = Object.values(SETTINGS);
  const defaults = settings.flatMap(({ cName, kernelDefault }) =>
    kernelDefault === undefined ? [] : `#ifndef ${cName}\n#define ${cName} ${Number(kernelDefault)}\n#endif`,
  );
  const demands = REQUIRED.map(
    (name) => `#ifndef ${name}\n#error FreeRTOSConfig.h must define ${name}.\n#endif`,
  );
  const recorded = [...settings.map(({ cName }) => cName), 'configTICK_TYPE_WIDTH_IN_BITS'].map(
    (name) => `#ifdef ${name}\nRECORD("${name}", ${name})\n#endif`,
  );
  return new Map([
    ...C_HEADERS.map((header): [string, string] => [`${header.name}.h`, callsOf(header)]),
    ['defaults.h', lines(...demands, ...defaults)],
    [
      'entries.h',
      lines(
        ...C_HEADERS.flatMap(({ functions }) => functions.filter(({ name }) => name !== IN_C).map(entryOf)),
      ),
    ],
    ['recorded.h', lines(...recorded)],
  ]);
}
