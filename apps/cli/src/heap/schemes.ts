import { ARM_LAYOUT, type HeapScheme, InputError, type Layout, type Region } from '@rtos/core';
import { builtInHeap } from '@rtos/scenario';
import { chooseHeap, choosePort } from '../design/plug-ins';

export const ALL_HEAPS = '1,2,3,4,5';

function heapNames(list: string): string[] {
  const names = list.split(',').map((name) => name.trim());
  if (names.includes('')) throw new InputError('--heap takes schemes with commas between them, such as 2,4.');
  return [...new Set(names)];
}

/** `place` applies to the built-in schemes, and its regions only to heap_5. */
export async function chooseScheme(
  name: string,
  place?: { address?: number; regions?: readonly Region[] },
): Promise<HeapScheme> {
  const heap = await chooseHeap(name);
  return typeof heap === 'number' ? builtInHeap(heap, place) : heap;
}

export function chooseSchemes(
  list: string,
  place?: Parameters<typeof chooseScheme>[1],
): Promise<HeapScheme[]> {
  return Promise.all(heapNames(list).map((name) => chooseScheme(name, place)));
}

export async function chooseLayout(port: string | undefined): Promise<Layout> {
  return port === undefined ? ARM_LAYOUT : (await choosePort(port)).layout;
}
