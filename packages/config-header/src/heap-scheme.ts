import type { HeaderPlace } from './diagnostics';
import type { Translation } from './translation';

/** FreeRTOS has no setting for its heap, but the tools of several vendors write their choice into the header. */
export interface NamedHeap extends HeaderPlace {
  /** From 1 to 5. */
  readonly scheme: number;
  /** The macro that says so. */
  readonly name: string;
}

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
