import type { Address, Heap, HeapScheme, Region } from '@rtos/core';
import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { heap3 } from '@rtos/heap-3';
import { heap4 } from '@rtos/heap-4';
import { heap5 } from '@rtos/heap-5';
import type { Image } from '../image/image';
import type { KernelHeap } from '../settings/heap';

const IN_ONE_ARRAY = { 1: heap1, 2: heap2, 4: heap4 };
/** Where linker scripts start the C library's heap. */
const HEAP_STARTS = ['_pvHeapStart', '__HeapBase', '__heap_start', 'end', '_end', 'HEAP$$Base', 'Heap_Mem'];

/** heap_3: the firmware's own `malloc` decides, and the model keeps the books on what it said. */
export interface LibraryHeap extends Heap {
  /** What `malloc` has just given, for the `allocate` that follows. */
  readonly answer: { address: Address };
}

export const isLibraryHeap = (heap: Heap): heap is LibraryHeap => 'answer' in heap;

function libraryHeap(region: Region): HeapScheme {
  return {
    name: 'heap_3',
    create(environment): LibraryHeap {
      const answer = { address: 0 };
      const scheme = heap3({
        ...region,
        allocator: () => ({ allocate: () => answer.address, free: () => {} }),
      });
      return Object.assign(scheme.create(environment), { answer });
    },
  };
}

/** From where the C library's heap starts to the end of that RAM. Undefined if the file does not show where that is. */
function libraryRegionOf(image: Image): Region | undefined {
  const address = image.addressOf(...HEAP_STARTS);
  if (address === undefined) return undefined;
  const bank = image.banks.find(
    (each) => each.kind === 'ram' && address >= each.address && address < each.address + each.size,
  );
  const { stackTop } = image.reset;
  const end = bank && bank.address + bank.size;
  return end === undefined
    ? undefined
    : { address, size: (stackTop > address ? Math.min(stackTop, end) : end) - address };
}

/** The model's heap in the firmware's own memory. Undefined for one that cannot be served. */
export function heapSchemeFor(image: Image, { scheme, region }: KernelHeap): HeapScheme | undefined {
  if (scheme === 'custom') return undefined;
  if (scheme === 5) return heap5({ regions: [] });
  if (scheme !== 3) return region && IN_ONE_ARRAY[scheme](region);
  const library = libraryRegionOf(image);
  return library && libraryHeap(library);
}
