import {
  type Address,
  ARM_LAYOUT,
  didYouMean,
  type HeapEnvironment,
  InputError,
  type Layout,
  type Region,
  SETTINGS,
} from '@rtos/core';
import { formatAddress, Memory } from '@rtos/memory';

/** The malloc-failed hook of a heap that is used alone. It is given the size that was asked for. */
export type FailureHook = (size: number) => void;

/** The options of a heap that lies in one array (`ucHeap`). */
export interface HeapOptions {
  /** In bytes. The default is `configTOTAL_HEAP_SIZE`. */
  readonly size?: number;
  /** It may be unaligned. The default is the port's heap address. */
  readonly address?: Address;
  /** `vApplicationMallocFailedHook`, for a heap that is used alone. A kernel runs its own hook. */
  readonly onFailure?: FailureHook;
}

/** The most RAM that one heap may simulate. */
export const LARGEST_HEAP_BYTES = 2 ** 30;

const LARGEST_ALIGNMENT = 256;

const shown = (value: unknown): string => (typeof value === 'string' ? `"${value}"` : String(value));

/** The largest `size_t`. */
export function sizeMaxOf({ pointerSize }: Layout): number {
  return 2 ** (8 * pointerSize) - 1;
}

/** Refuses options that are not among `known`, and a hook that is no function. */
export function checkOptions(
  scheme: string,
  options: Pick<HeapOptions, 'onFailure'>,
  known: readonly string[] = ['size', 'address', 'onFailure'],
): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new InputError(`${scheme} takes an object of options: ${known.join(', ')}.`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, known) || ` It has ${known.join(', ')}.`;
    throw new InputError(`${scheme} has no option "${unknown}".${hint}`);
  }
  if (options.onFailure !== undefined && typeof options.onFailure !== 'function') {
    throw new InputError(`The onFailure option of ${scheme} must be a function.`);
  }
}

/** Fills in what a heap that is used alone assumes. */
export function resolveEnvironment(given: Partial<HeapEnvironment> = {}): HeapEnvironment {
  const layout = given.layout ?? ARM_LAYOUT;
  const { pointerSize, alignment } = layout;
  if (![2, 4, 8].includes(pointerSize)) {
    throw new InputError(`A heap needs pointers of 2, 4 or 8 bytes, not ${pointerSize}.`);
  }
  if (!Number.isInteger(Math.log2(alignment)) || alignment < 1 || alignment > LARGEST_ALIGNMENT) {
    throw new InputError(
      `portBYTE_ALIGNMENT must be a power of two from 1 to ${LARGEST_ALIGNMENT}, not ${alignment}.`,
    );
  }
  return {
    layout,
    memory: given.memory ?? new Memory(),
    totalSize: given.totalSize ?? SETTINGS.totalHeapSize.modelDefault,
    clearOnFree: given.clearOnFree ?? false,
  };
}

/** Refuses a region that the port could not address. `subject` names it, such as `heap_4`. */
export function checkRegion(subject: string, { address, size }: Region, layout: Layout): void {
  const largest = Math.min(LARGEST_HEAP_BYTES, sizeMaxOf(layout));
  if (!Number.isInteger(size) || size < 0 || size > largest) {
    throw new InputError(
      `The size of ${subject} must be a whole number of bytes from 0 to ${largest}, not ${shown(size)}.`,
    );
  }
  if (!Number.isSafeInteger(address) || address <= 0) {
    throw new InputError(`The address of ${subject} must be a whole number above 0, not ${shown(address)}.`);
  }
  if (address + size > (layout.pointerSize === 8 ? Number.MAX_SAFE_INTEGER : 2 ** 32)) {
    throw new InputError(
      `The ${size} bytes of ${subject} at ${formatAddress(address)} run past the end of the address space.`,
    );
  }
}

/** Where the heap array lies. */
export function heapArrayOf(scheme: string, options: HeapOptions, environment: HeapEnvironment): Region {
  const region = {
    address: options.address ?? environment.layout.heapAddress,
    size: options.size ?? environment.totalSize,
  };
  checkRegion(scheme, region, environment.layout);
  return region;
}
