import type { Address, Cause, Finding } from '@rtos/core';
import type { Deed } from '../scene/runners';
import type { Detector, FindingLog, Scene } from './detect';

const FREES_KEPT = 4096;

/** Lists the kernel's fault. The kernel keeps no history that a bare run would pay for, so its cause is added here. */
export function detectFault(scene: Scene, log: FindingLog): Detector {
  const frees = new Map<Address, Deed>();
  let rounding: Cause | undefined;
  let grouping: Cause | undefined;
  let failure: { readonly purpose: string; readonly deed: Deed } | undefined;

  function causeOf({ code, objects = [], numbers = {}, message }: Finding): Cause | undefined {
    switch (code) {
      case 'mutex-not-held':
      case 'mutex-in-isr': {
        const mutex = [...scene.objects.values()].find(
          ({ name, holder }) => name === objects[0] && holder?.name === objects[1],
        );
        return mutex?.taken?.asCause(`took ${mutex.label}`);
      }
      case 'block-while-suspended':
        return scene.suspended?.asCauseWithCall('suspended the scheduler');
      case 'time-stands-still':
        return scene.masked?.by.kind === 'task'
          ? scene.masked.asCauseWithCall('masked interrupts')
          : undefined;
      case 'second-reader':
      case 'second-writer': {
        const first = [...scene.tasks.values()].find(
          ({ name, waitObject }) => name === objects[1] && waitObject?.name === objects[0],
        );
        return (
          first && {
            at: first.calledAt,
            who: first.actor,
            action: 'began to wait there',
            source: first.source,
          }
        );
      }
      case 'double-free':
        return frees.get(numbers.address ?? 0)?.asCauseWithCall('freed it');
      case 'heap-corrupted':
        return scene.heap.entries.get(numbers.suspect ?? 0)?.allocated.asCause('made that allocation');
      case 'heap-1-free': {
        const entry = scene.heap.entries.get(numbers.address ?? 0);
        return entry?.allocated.asCause(`allocated it${entry.purpose && ` for ${entry.purpose}`}`);
      }
      case 'invalid-argument':
        return message.includes('period of 0 ticks') ? rounding : undefined;
      case 'null-handle':
        return failure?.purpose.endsWith(`"${objects[0]}"`)
          ? failure.deed.asCause(`failed to get memory for ${failure.purpose}`)
          : undefined;
      case 'priority-grouping':
        return grouping;
      default:
        return undefined;
    }
  }

  return {
    on: {
      freed: ({ pointer }) => {
        if (frees.size >= FREES_KEPT) frees.clear();
        frees.set(pointer, scene.deed());
      },
      roundedToZero: ({ milliseconds, source }) => {
        rounding = { ...scene.here(), source, action: `got 0 ticks from pdMS_TO_TICKS(${milliseconds})` };
      },
      allocationFailed: ({ purpose }) => (failure = { purpose, deed: scene.deed() }),
      callStarted: ({ name, source }) => {
        if (name === 'NVIC_SetPriorityGrouping')
          grouping = { ...scene.here(), source, action: `called ${name}` };
      },
      faulted: ({ finding }) =>
        log.setFault({ ...finding, cause: finding.cause ?? causeOf(finding) }, scene.running.calledAt),
    },
  };
}
