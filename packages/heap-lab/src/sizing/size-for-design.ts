import { ARM_LAYOUT, type Finding, type Heap, type HeapScheme, type Layout } from '@rtos/core';
import { largestHeapFor, trialsFor } from './bounds';
import { type HeapSize, smallestSize } from './smallest-size';

/** How a run ended. A `System` that has run is one. */
export interface RunOutcome {
  readonly fault?: Finding | undefined;
  /** A measure of what a run costs, and so of how many sizes can be tried. */
  readonly steps?: number;
}

/** What one scheme needs for a design. */
export interface DesignSizing {
  readonly scheme: string;
  /** Null if the design fails even with a heap of 64 MiB. */
  readonly size: HeapSize | null;
  /** What stopped it then. With neither a size nor a fault, an allocation failed. */
  readonly fault: Finding | null;
}

/** The first heap that a design is tried with, where the port can address as much. */
const ROOMY_HEAP_BYTES = 64 << 20;

/** What building a system and one of its steps cost, in heap operations. */
const SYSTEM_COST = 5000;
const STEP_COST = 2;

interface Usage {
  operations: number;
  failures: number;
  demand: number;
  peakDemand: number;
}

interface Attempt extends Usage {
  readonly fault: Finding | null;
  readonly steps: number;
  readonly works: boolean;
}

/**
 * Finds the smallest `configTOTAL_HEAP_SIZE` with which a design runs with no failed allocation and no fault. `run`
 * runs it afresh on the heap that it is given.
 *
 * @example
 * sizeForDesign(heap4(), (heap) => {
 *   const system = createSystem(design, { heap });
 *   system.run();
 *   return system;
 * });
 */
export function sizeForDesign(
  scheme: HeapScheme,
  run: (heap: HeapScheme) => RunOutcome,
  { layout = ARM_LAYOUT }: { readonly layout?: Layout } = {},
): DesignSizing {
  const attempt = (totalSize: number): Attempt => {
    const usage: Usage = { operations: 0, failures: 0, demand: 0, peakDemand: 0 };
    const { fault = null, steps = 0 } = run({
      name: scheme.name,
      create: (environment) => metered(scheme.create({ ...environment, totalSize }), usage),
    });
    return { ...usage, fault, steps, works: fault === null && usage.failures === 0 };
  };
  const atMost = Math.min(ROOMY_HEAP_BYTES, largestHeapFor(layout));
  const { works, fault, peakDemand, operations, steps } = attempt(atMost);
  const trials = trialsFor(SYSTEM_COST + STEP_COST * steps + operations);
  const search = { atLeast: peakDemand, atMost, step: layout.alignment, trials };
  return {
    scheme: scheme.name,
    size: works ? smallestSize((size) => attempt(size).works, search) : null,
    fault,
  };
}

/** Makes a fresh heap count what is asked of it. */
function metered(heap: Heap, usage: Usage): Heap {
  const [allocate, free] = [heap.allocate.bind(heap), heap.free.bind(heap)];
  const initialiseBlocks = heap.initialiseBlocks?.bind(heap);
  const needed = new Map<number, number>();
  heap.allocate = (size) => {
    const address = allocate(size);
    usage.operations++;
    if (address !== 0) {
      needed.set(address, heap.blockSizeFor(size));
      usage.demand += heap.blockSizeFor(size);
      usage.peakDemand = Math.max(usage.peakDemand, usage.demand);
    } else if (size > 0) usage.failures++;
    return address;
  };
  heap.free = (address) => {
    free(address);
    usage.demand -= needed.get(address) ?? 0;
    needed.delete(address);
  };
  if (initialiseBlocks) {
    heap.initialiseBlocks = () => {
      initialiseBlocks();
      if (!heap.blocks().some(({ used }) => used)) usage.demand = 0;
    };
  }
  return heap;
}
