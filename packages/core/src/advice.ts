// Advice is written once, in FreeRTOS's own names. For a design in TypeScript it is translated name by name.
import type { Finding } from './findings';
import { SETTINGS } from './setting-table';
import { TYPESCRIPT_NAMES } from './typescript-names';

/** What has no row in the table of functions, or says more than its name. */
const PHRASES: Readonly<Record<string, string>> = {
  'vTaskDelete(NULL)': 'rtos.currentTask.delete()',
  configTOTAL_HEAP_SIZE: "the heap's size",
  configASSERT: 'rtos.assert',
  portMAX_DELAY: 'FOREVER',
  pdTRUE: 'true',
  pdFALSE: 'false',
};

/** A quoted name is the user's own. */
const WORD = /"[^"]*"|vTaskDelete\(NULL\)|\w+/g;

/** Such as `queue.send` for `xQueueSend`, or `settings.tickRateHz` for `configTICK_RATE_HZ`. */
export function typeScriptNameOf(cName: string): string | undefined {
  if (Object.hasOwn(PHRASES, cName)) return PHRASES[cName];
  if (Object.hasOwn(TYPESCRIPT_NAMES, cName)) return TYPESCRIPT_NAMES[cName];
  const setting = Object.entries(SETTINGS).find(([, each]) => each.cName === cName)?.[0];
  return setting && `settings.${setting}`;
}

export function adviceInTypeScript(finding: Finding): Finding {
  return { ...finding, fix: finding.fix.replaceAll(WORD, (word) => typeScriptNameOf(word) ?? word) };
}
