import type { HeapApi } from '@rtos/scheduler';
import { act, type Binder, type CallDefinition, describe, family } from './definition';

const figure =
  (read: (heap: HeapApi) => number | undefined): Binder =>
  (site) =>
    act(() =>
      site.query('none', undefined, () => {
        const bytes = read(site.rtos.heap);
        if (bytes === undefined) throw site.rtos.heap.lacks(site.callName);
        return bytes;
      }),
    );

export const HEAP_CALLS: readonly CallDefinition[] = family(['supportDynamicAllocation'], {
  'pvPortMalloc(size)': ({ rtos }, size) => act(() => rtos.heap.allocate(size.value)),
  'pvPortCalloc(count, size)': ({ rtos }, count, size) =>
    act(() => rtos.heap.calloc(count.value, size.value)),
  'void vPortFree(address)': ({ rtos }, address) => act(() => rtos.heap.free(address.value)),
  'xPortGetFreeHeapSize()': figure(({ freeBytes }) => freeBytes),
  'xPortGetMinimumEverFreeHeapSize()': figure(({ minimumEverFreeBytes }) => minimumEverFreeBytes),
  'void xPortResetHeapMinimumEverFreeHeapSize()': ({ rtos }) =>
    act(() => rtos.heap.resetMinimumEverFreeBytes()),
  'void vPortInitialiseBlocks()': ({ rtos }) => act(() => rtos.heap.initialiseBlocks()),
  'void vPortGetHeapStats()': ({ rtos }) =>
    describe(
      () => rtos.heap.statistics(),
      (heap) => [
        heap.freeBytes,
        heap.largestFreeBlockBytes,
        heap.smallestFreeBlockBytes,
        heap.freeBlockCount,
        heap.minimumEverFreeBytes,
        heap.allocationCount,
        heap.freeCount,
      ],
    ),
});
