import type { Region } from '@rtos/core';
import type { KernelFile } from './kernel-file';
import { type Found, found } from './origin';

export interface KernelHeap {
  /** `custom` is a `pvPortMalloc` of the firmware's own. */
  readonly scheme: 1 | 2 | 3 | 4 | 5 | 'custom';
  /** That of `ucHeap`, for the schemes that have one. */
  readonly region: Region | undefined;
}

export const HEAP_SCHEMES = [1, 2, 3, 4, 5] as const;

/** What only one scheme has, once those before it are ruled out. */
const SIGNS = [
  [5, 'vPortDefineHeapRegions'],
  [1, 'xNextFreeByte'],
  [4, 'pxEnd'],
  [2, 'xEnd'],
] as const;

export function heapRegionOf(file: KernelFile): Region | undefined {
  const symbol = file.symbol('ucHeap');
  return symbol?.sizeBytes ? { address: symbol.address, size: symbol.sizeBytes } : undefined;
}

/** Undefined if nothing is allocated dynamically. */
export function heapOf(file: KernelFile): Found<KernelHeap> | undefined {
  const region = heapRegionOf(file);
  const [scheme, sign] = SIGNS.find(([number, name]) => file.symbol(name) && (region || number === 5)) ?? [];
  if (scheme)
    return found({ scheme, region: scheme === 5 ? undefined : region }, 'symbol', `${sign} is linked`);
  if (!file.symbol('pvPortMalloc')) return undefined;

  const source = file.unitOf('pvPortMalloc')?.name.split('/').at(-1);
  const named = HEAP_SCHEMES.find((number) => source === `heap_${number}.c` && (region || number === 3));
  const text = source ? `pvPortMalloc is in ${source}` : 'pvPortMalloc is linked';
  return found({ scheme: named ?? 'custom', region }, 'symbol', text);
}
