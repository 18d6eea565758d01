import { counted } from '@rtos/text';
import { bytesIn, largestOf } from '../state/heap-ledger';
import type { WarningDetails } from '../findings/log';
import type { RunState } from './detect';
import { describeFailure, type Failure } from './failed-allocation';

export function explainFragmentation(state: RunState, failure: Failure): WarningDetails {
  const { requestedBytes, neededBytes, freeBlocks } = failure;
  const freeBytes = bytesIn(freeBlocks);
  const largestFreeBytes = largestOf(freeBlocks);
  return {
    ...state.here(),
    message:
      `${describeFailure(state, failure)}, although ${counted(freeBytes, 'byte')} are free. They lie in ` +
      `${counted(freeBlocks.length, 'separate block')}, and the largest has only ${counted(largestFreeBytes, 'byte')}.`,
    fix: fixFor(state, neededBytes),
    numbers: {
      requestedBytes,
      neededBytes,
      freeBytes,
      largestFreeBytes,
      freeBlocks: freeBlocks.length,
    },
  };
}

function fixFor(state: RunState, neededBytes: number): string {
  const { name, regions } = state.heap;
  if (regions.length > 1 && largestOf(regions) <= neededBytes)
    return 'A block cannot span regions: make one region large enough, or ask for less at a time.';
  if (/^heap[-_]2$/.test(name))
    return 'Use heap_4, which joins neighbouring free blocks as heap_2 never does.';
  return 'Allocate large and long-lived blocks first, keep blocks that come and go to one size, or enlarge the heap.';
}
