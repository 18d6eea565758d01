import { SETTINGS, type SettingName, type Settings } from '@rtos/core';

const fixed = (values: Record<string, number>): [string, () => number][] =>
  Object.entries(values).map(([name, value]) => [name, () => value]);

/** The names that stand for a number. */
export const CONSTANTS: ReadonlyMap<string, (settings: Settings) => number> = new Map([
  ...fixed({ NULL: 0, pdFALSE: 0, pdTRUE: 1, pdFAIL: 0, pdPASS: 1, tskIDLE_PRIORITY: 0 }),
  ...fixed({
    eNoAction: 0,
    eSetBits: 1,
    eIncrement: 2,
    eSetValueWithOverwrite: 3,
    eSetValueWithoutOverwrite: 4,
  }),
  ...fixed({ eRunning: 0, eReady: 1, eBlocked: 2, eSuspended: 3, eDeleted: 4 }),
  ['portMAX_DELAY', ({ use16BitTicks }) => (use16BitTicks ? 0xffff : 0xffffffff)],
  ...Object.entries(SETTINGS).map(([name, { cName }]): [string, (settings: Settings) => number] => [
    cName,
    (settings) => Number(settings[name as SettingName]),
  ]),
]);
