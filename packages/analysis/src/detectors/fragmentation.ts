import { counted } from '@rtos/text';
import { siteOf } from '../findings/words';
import { bytesIn, largestOf } from '../scene/heap-ledger';
import type { Detector, FindingLog, Scene } from './detect';
import { describeFailure, reasonFor } from './failed-allocation';

export function detectFragmentation(scene: Scene, log: FindingLog): Detector {
  function fixFor(neededBytes: number): string {
    const { name, regions } = scene.heap;
    if (regions.length > 1 && largestOf(regions) <= neededBytes)
      return 'A block cannot span regions: make one region large enough, or ask for less at a time.';
    if (/^heap[-_]2$/.test(name))
      return 'Use heap_4, which joins neighbouring free blocks as heap_2 never does.';
    return 'Allocate large and long-lived blocks first, keep blocks that come and go to one size, or enlarge the heap.';
  }

  return {
    on: {
      allocationFailed: (failure) => {
        if (reasonFor(scene, failure) !== 'fragmented') return;
        log.warn('fragmentation', siteOf(scene.running), () => {
          const { requestedBytes, neededBytes, freeBlocks } = failure;
          const freeBytes = bytesIn(freeBlocks);
          const largestFreeBytes = largestOf(freeBlocks);
          return {
            ...scene.here(),
            message:
              `${describeFailure(scene, failure)}, although ${counted(freeBytes, 'byte')} are free. They lie in ` +
              `${counted(freeBlocks.length, 'separate block')}, and the largest has only ${counted(largestFreeBytes, 'byte')}.`,
            fix: fixFor(neededBytes),
            numbers: {
              requestedBytes,
              neededBytes,
              freeBytes,
              largestFreeBytes,
              freeBlocks: freeBlocks.length,
            },
          };
        });
      },
    },
  };
}
