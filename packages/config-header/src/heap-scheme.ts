import type { NamedHeap } from './header';
import type { Translation } from './translation';

const BY_NAME = /^USE_FreeRTOS_HEAP_([1-5])$/i;
const BY_VALUE = /^config(?:FRTOS_MEMORY_SCHEME|USE_HEAP_SCHEME|HEAP_ALLOCATION_SCHEME|MEMMANG_HEAP_NB)$/;

export function namedHeap(translation: Translation): NamedHeap | undefined {
  for (const { name, place } of translation.macros.values()) {
    const digit = BY_NAME.exec(name)?.[1];
    if (!place || (digit === undefined && !BY_VALUE.test(name))) continue;
    const value = translation.numberOf(name);
    const scheme = value === 0 ? 0 : Number(digit ?? value);
    if (scheme >= 1 && scheme <= 5) return { scheme, name, ...place };
  }
  return undefined;
}
