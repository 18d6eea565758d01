import { ARM_LAYOUT, type HeapScheme, InputError, type Layout } from '@rtos/core';
import { isHeapScheme } from '@rtos/system';
import { addTests, type TestFunction } from '../guarantee';
import { ALLOCATION } from './allocation';
import { FIGURES } from './figures';
import { type HeapAbility, HeapRig } from './rig';

export interface HeapSuiteOptions {
  /** What it does without: it never frees, it ignores `clearOnFree`, or it has a size of its own. */
  readonly lacks?: readonly HeapAbility[];
  /** The default is Arm's, one with 2-byte pointers and no alignment, and one with 8-byte pointers and 16-byte alignment. */
  readonly layouts?: readonly Layout[];
  /** `configTOTAL_HEAP_SIZE`. The default is 8,192. */
  readonly totalSize?: number;
}

const ABILITIES: readonly HeapAbility[] = ['free', 'clearOnFree', 'totalSize'];

const LAYOUTS: readonly Layout[] = [
  ARM_LAYOUT,
  { ...ARM_LAYOUT, pointerSize: 2, alignment: 1, heapAddress: 0x0200 },
  { ...ARM_LAYOUT, pointerSize: 8, alignment: 16 },
];

/**
 * Adds one test for each guarantee of the `Heap` contract.
 *
 * @example testHeap(test, myHeap());
 */
export function testHeap(test: TestFunction, scheme: HeapScheme, options: HeapSuiteOptions = {}): void {
  const { lacks = [], layouts = LAYOUTS, totalSize = 8192 } = options;
  if (typeof test !== 'function' || !isHeapScheme(scheme))
    throw new InputError('testHeap takes a test function and a heap scheme, as in testHeap(test, myHeap()).');
  const unknown = lacks.find((ability) => !ABILITIES.includes(ability));
  if (unknown) throw new InputError(`A heap cannot lack "${unknown}", but only ${ABILITIES.join(', ')}.`);
  if (layouts.length === 0) throw new InputError('testHeap needs at least one layout.');
  addTests(
    test,
    scheme.name,
    { ...ALLOCATION, ...FIGURES },
    layouts.map((layout) => ({
      setting: `${layout.pointerSize}-byte pointers, alignment ${layout.alignment}`,
      make: () => new HeapRig(scheme, { layout, totalSize, lacks }),
    })),
  );
}
