import type { RtosEvent } from '@rtos/core';
import { counted, formatCount } from '@rtos/text';
import { bytesIn, largestOf } from '../state/heap-ledger';
import type { RunState } from './detect';

export type Failure = RtosEvent<'allocationFailed'>;

/** Why an allocation failed. `unfreed` means that the memory of deleted tasks would have made up the shortfall. */
export function reasonFor(
  { heap }: RunState,
  failure: Failure,
): 'no-size' | 'unfreed' | 'fragmented' | 'exhausted' {
  const { requestedBytes, neededBytes, freeBlocks } = failure;
  if (requestedBytes === 0) return 'no-size';
  const freeBytes = bytesIn(freeBlocks);
  if (freeBytes >= neededBytes) return largestOf(freeBlocks) < neededBytes ? 'fragmented' : 'exhausted';
  return freeBytes + heap.unfreedBytes >= neededBytes ? 'unfreed' : 'exhausted';
}

/** Such as `xTaskCreate could not get 1,024 bytes (1,032 as a block) for the stack of "job"`. */
export function describeFailure(
  { running }: RunState,
  { requestedBytes, neededBytes, purpose }: Failure,
): string {
  const overhead = neededBytes > requestedBytes ? ` (${formatCount(neededBytes)} as a block)` : '';
  const use = purpose && ` for ${purpose.replace(/^stack/, 'the stack')}`;
  return `${running.callName} could not get ${counted(requestedBytes, 'byte')}${overhead}${use}`;
}
