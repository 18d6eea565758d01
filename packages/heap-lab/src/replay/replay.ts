import { ARM_LAYOUT, type Heap, type HeapScheme, type Layout } from '@rtos/core';
import type { AllocationLog } from '../log/allocation-log';
import { heapMap } from './heap-map';
import { canFree, play } from './player';

export interface ReplayOptions {
  /** `configTOTAL_HEAP_SIZE`. */
  readonly totalSize: number;
  /** The default is 32-bit Arm. */
  readonly layout?: Layout;
}

/** The free part of a heap at one moment. */
export interface FreeSpace {
  readonly freeBytes: number;
  readonly freeBlockCount: number;
  readonly largestFreeBlockBytes: number;
}

export interface ReplayFailure extends FreeSpace {
  readonly line: number;
  readonly requestedBytes: number;
  /** With its header and padding. */
  readonly neededBytes: number;
  /** `fragmented` where enough bytes were free, but in no one block. */
  readonly cause: 'exhausted' | 'fragmented';
  /** The heap at that moment, as `heapMap` draws it. */
  readonly map: readonly string[];
}

/** How one scheme fared. Bytes include headers and padding, and the free space is that at the end of the log. */
export interface Replay extends FreeSpace {
  readonly scheme: string;
  readonly peakUsedBytes: number;
  readonly fewestFreeBytes: number;
  /** The log frees and the scheme cannot, so the frees were left out. On the device the first would assert. */
  readonly ignoredFrees: boolean;
  readonly failureCount: number;
  readonly firstFailure: ReplayFailure | null;
}

/** Plays a whole log on one scheme. It goes on after a failure, without that block. */
export function replayLog(
  log: AllocationLog,
  scheme: HeapScheme,
  { totalSize, layout = ARM_LAYOUT }: ReplayOptions,
): Replay {
  const { summary, operations } = log;
  const frees = canFree(scheme.create({ layout }));
  const heap = scheme.create({ totalSize, layout });
  const capacity = freeSpaceOf(heap).freeBytes;
  let usedBytes = 0;
  let peakUsedBytes = 0;
  let failureCount = 0;
  let firstFailure: ReplayFailure | null = null;
  play(operations, heap, frees, {
    allocated(address, index) {
      if (address === 0) {
        failureCount++;
        firstFailure ??= describeFailure(heap, operations.sizes[index] ?? 0, operations.lines[index] ?? 0);
      } else {
        usedBytes += heap.blockOf(address).size;
        peakUsedBytes = Math.max(peakUsedBytes, usedBytes);
      }
      return true;
    },
    freeing(address) {
      usedBytes -= heap.blockOf(address).size;
    },
  });
  return {
    scheme: scheme.name,
    peakUsedBytes,
    fewestFreeBytes: capacity - peakUsedBytes,
    ...freeSpaceOf(heap),
    ignoredFrees: !frees && summary.frees > 0,
    failureCount,
    firstFailure,
  };
}

function freeSpaceOf(heap: Heap): FreeSpace {
  const blocks = heap.freeBlocks();
  return {
    freeBytes: blocks.reduce((total, { size }) => total + size, 0),
    freeBlockCount: blocks.length,
    largestFreeBlockBytes: blocks.reduce((largest, { size }) => Math.max(largest, size), 0),
  };
}

function describeFailure(heap: Heap, requestedBytes: number, line: number): ReplayFailure {
  const space = freeSpaceOf(heap);
  const neededBytes = heap.blockSizeFor(requestedBytes);
  const cause = space.freeBytes >= neededBytes && space.freeBlockCount > 1 ? 'fragmented' : 'exhausted';
  return { line, requestedBytes, neededBytes, cause, ...space, map: heapMap(heap.blocks()) };
}
