import type { Address, Heap, HeapScheme, Region } from '@rtos/core';
import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { heap3 } from '@rtos/heap-3';
import { heap4 } from '@rtos/heap-4';
import { heap5 } from '@rtos/heap-5';
import type { Image } from '../image/image';
import type { KernelHeap } from '../settings/heap';
import type { ServedFile } from './served-file';

const IN_ONE_ARRAY = { 1: heap1, 2: heap2, 4: heap4 };
const ALIGNMENT = 8;
/** The versions in which a scheme pads even a size that is aligned already: the first, and the first that does not. */
const ALWAYS_PADS: Readonly<Record<number, readonly [number, number]>> = {
  2: [100500, 110000],
  4: [100500, 100600],
  5: [100500, 100600],
};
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

function alwaysPadding(scheme: HeapScheme): HeapScheme {
  const padded = (size: number): number => (size > 0 && size % ALIGNMENT === 0 ? size + 1 : size);
  return {
    name: scheme.name,
    create(environment): Heap {
      const heap = scheme.create(environment);
      const [allocate, blockSizeFor] = [heap.allocate.bind(heap), heap.blockSizeFor.bind(heap)];
      return Object.assign(heap, {
        allocate: (size: number) => allocate(padded(size)),
        blockSizeFor: (size: number) => blockSizeFor(padded(size)),
      });
    },
  };
}

/** The model's heap in the firmware's own memory. Undefined for one that cannot be served. */
export function heapSchemeFor(
  { image, version }: ServedFile,
  { scheme, region }: KernelHeap,
): HeapScheme | undefined {
  if (scheme === 'custom') return undefined;
  if (scheme !== 3) {
    const plain = scheme === 5 ? heap5({ regions: [] }) : region && IN_ONE_ARRAY[scheme](region);
    const [from, until] = ALWAYS_PADS[scheme] ?? [0, 0];
    return plain && version >= from && version < until ? alwaysPadding(plain) : plain;
  }
  const library = libraryRegionOf(image);
  return library && libraryHeap(library);
}
