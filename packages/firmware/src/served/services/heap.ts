import type { Address, Region, Steps } from '@rtos/core';
import type { Heap5 } from '@rtos/heap-5';
import type { HeapApi } from '@rtos/scheduler';
import type { ServedRun } from '../served-run';
import { kernelGetter, type Service, type Services } from '../service';
import { resetState } from './tasks';

const HEAP_REGION_BYTES = 8;

const figure = (read: (heap: HeapApi) => number | undefined): Service =>
  kernelGetter('none', ({ rtos, callName }) => {
    const bytes = read(rtos.heap);
    if (bytes === undefined) throw rtos.heap.lacks(callName);
    return bytes;
  });

function* getStatistics({ rtos, pointers }: ServedRun, target: Address): Steps {
  const heap = yield* rtos.heap.statistics();
  const { freeBytes, largestFreeBlockBytes, smallestFreeBlockBytes, freeBlockCount } = heap;
  const words = [
    freeBytes,
    largestFreeBlockBytes,
    smallestFreeBlockBytes,
    freeBlockCount,
    heap.minimumEverFreeBytes,
    heap.allocationCount,
    heap.freeCount,
  ];
  words.forEach((word, index) => pointers.write(target + 4 * index, word));
}

function defineRegions({ kernel, rtos, pointers, callName }: ServedRun, table: Address): void {
  const heap = kernel.heap.required;
  if (!('defineRegions' in heap)) throw rtos.heap.lacks(callName);
  const regions: Region[] = [];
  for (let entry = table; pointers.read(entry + 4) !== 0; entry += HEAP_REGION_BYTES)
    regions.push({ address: pointers.read(entry), size: pointers.read(entry + 4) });
  for (const { address, size } of regions) pointers.checkTarget(address, size);
  (heap as Heap5).defineRegions(regions);
  kernel.heap.announce();
}

export const HEAP_SERVICES: Services = {
  pvPortMalloc: ({ rtos }, size) => rtos.heap.allocate(size),
  pvPortCalloc: ({ rtos }, count, size) => rtos.heap.calloc(count, size),
  vPortFree: ({ rtos }, address) => rtos.heap.free(address),
  xPortGetFreeHeapSize: figure(({ freeBytes }) => freeBytes),
  xPortGetMinimumEverFreeHeapSize: figure(({ minimumEverFreeBytes }) => minimumEverFreeBytes),
  xPortResetHeapMinimumEverFreeHeapSize: ({ rtos }) => rtos.heap.resetMinimumEverFreeBytes(),
  vPortInitialiseBlocks: ({ rtos }) => rtos.heap.initialiseBlocks(),
  vPortGetHeapStats: getStatistics,
  vPortDefineHeapRegions: (run, table) => run.query('none', undefined, () => defineRegions(run, table)),
  vPortHeapResetState: resetState,
};
