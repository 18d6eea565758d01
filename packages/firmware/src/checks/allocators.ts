import type { Address } from '@rtos/core';
import type { Checker } from './checker';

/** The functions that may touch what lies between blocks. */
const ALLOCATOR =
  /^(pvPort[A-Z]\w*|vPort(Free|GetHeapStats|DefineHeapRegions)|prv(InsertBlockIntoFreeList|HeapInit)|_*(nano_)?((m|c|re|v)alloc|free|memalign|mallinfo|malloc_\w+?)(_r)?)(\.|$)/;
const KERNEL_FUNCTION = /^(prv[A-Z]|(x|v)(Task|Queue|Timer|EventGroup|StreamBuffer|CoRoutine))/;

export const isAllocator = (name: string): boolean => ALLOCATOR.test(name);

/** Keeps the checker's blocks. */
export function watchAllocators(checker: Checker): void {
  // With link-time optimisation, calls of either may have been inlined, and half a story misleads.
  if (checker.freeRtos?.linkTimeOptimised.value) return;
  watchKernelHeap(checker);
  watchLibraryHeap(checker);
}

function watchKernelHeap(checker: Checker): void {
  const { machine, rtos, blocks, isOwnKernel } = checker;
  // It only passes each request on to the C library.
  if (checker.freeRtos?.heap?.value.scheme === 3) return;
  const isForKernel = (): boolean =>
    isOwnKernel && KERNEL_FUNCTION.test(machine.image.functionAt(checker.callAddress) ?? '');
  rtos.bus.handle({
    allocated: ({ allocation: { pointer, requestedBytes, purpose } }) =>
      blocks.add(
        pointer,
        requestedBytes,
        checker.atCall(),
        purpose || (isForKernel() ? 'the kernel' : undefined),
      ),
    allocationFailed: () => (blocks.failure = checker.atCall()),
    freed: ({ pointer }) => blocks.free(pointer, () => checker.atCall()),
  });
  if (!isOwnKernel) return;
  checker.onEntry(['vPortFree'], () => {
    if (blocks.at(machine.argument(0))?.freed) blocks.free(machine.argument(0), () => checker.atCall());
  });
}

function watchLibraryHeap(checker: Checker): void {
  const { machine, blocks } = checker;
  const { traps, core, image } = machine;
  // Where `malloc` is the firmware's own way to `pvPortMalloc`, that is watched already.
  if (image.addressOf('_sbrk', '_sbrk_r') === undefined) return;

  function onResult(requestedBytes: number, replaced: Address = 0): void {
    const moment = checker.atCall();
    traps.afterReturn(() => {
      const pointer = core.r[0] as Address;
      if (pointer === 0) return void (blocks.failure = moment);
      if (replaced !== 0 && !blocks.at(replaced)?.freed) blocks.free(replaced, () => moment);
      blocks.add(pointer, requestedBytes, moment);
    });
  }

  checker.onEntry(['_malloc_r'], () => onResult(machine.argument(1)));
  checker.onEntry(['_memalign_r'], () => onResult(machine.argument(2)));
  checker.onEntry(['_realloc_r'], () => onResult(machine.argument(2), machine.argument(1)));
  checker.onEntry(['_free_r'], () => blocks.free(machine.argument(1), () => checker.atCall()));
}
