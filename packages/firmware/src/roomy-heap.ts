// To size a heap, the firmware must first run with no allocation refused, whatever its `configTOTAL_HEAP_SIZE` is. So
// its heap is swapped for a very large one, in memory that no chip has.
import { type Address, InputError } from '@rtos/core';
import { heap4 } from '@rtos/heap-4';
import type { Bank } from '@rtos/memory';
import type { Image } from './image/image';
import type { Attachment, FirmwareKernel } from './kernel';
import { watchScheduler } from './own/scheduler-watch';
import type { KernelDescription } from './settings/describe-kernel';

export const ROOMY_BANK: Bank = Object.freeze({ address: 0x3e00_0000, size: 16 << 20, kind: 'ram' });

export function requireSwappableHeap({ file }: Image, freeRtos: KernelDescription | undefined): void {
  if (!freeRtos?.heap || !freeRtos.settings.supportDynamicAllocation)
    throw new InputError('It has no FreeRTOS heap to size.', { file });
  if (freeRtos.linkTimeOptimised.value)
    throw new InputError(
      'Link-time optimisation may have inlined its calls of the heap. Build it without -flto to size the heap.',
      { file },
    );
}

export function withRoomyHeap(kernel: FirmwareKernel): FirmwareKernel {
  const { address, size } = ROOMY_BANK;
  return {
    ...kernel,
    heap: heap4({ address, size }),
    attach(machine, rtos) {
      (kernel.name === 'own' ? standInForOwnHeap : kernel.attach)(machine, rtos);
      const defineRegions = machine.image.addressOf('vPortDefineHeapRegions');
      if (defineRegions !== undefined) machine.traps.replace(defineRegions, () => machine.returnToCaller());
    },
  };
}

const standInForOwnHeap: Attachment = (machine, { kernel }) => {
  const { heap } = kernel;
  const functions: Record<string, (argument: number) => Address | undefined> = {
    pvPortMalloc: (sizeBytes) => (sizeBytes === 0 ? 0 : heap.allocate(sizeBytes, '')),
    vPortFree: (pointer) => void (pointer !== 0 && heap.free(pointer)),
    xPortGetFreeHeapSize: () => heap.required.freeBytes,
    xPortGetMinimumEverFreeHeapSize: () => heap.required.minimumEverFreeBytes,
  };
  watchScheduler(machine, kernel);
  for (const [name, serve] of Object.entries(functions)) {
    const entry = machine.image.addressOf(name);
    if (entry !== undefined)
      machine.traps.replace(entry, () => machine.returnToCaller(serve(machine.argument(0))));
  }
};
