import { FOREVER } from '@rtos/core';

/** Arguments as C would write them. Those that were left out are dropped. */
export function argumentsInC(values: readonly unknown[]): (number | string)[] {
  return values.flatMap((value): (number | string)[] => {
    if (value === undefined) return [];
    if (value === FOREVER) return ['portMAX_DELAY'];
    if (typeof value === 'boolean') return [value ? 'pdTRUE' : 'pdFALSE'];
    return [typeof value === 'number' || typeof value === 'string' ? value : '…'];
  });
}
