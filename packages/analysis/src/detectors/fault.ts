import type { Cause, Finding } from '@rtos/core';
import type { CallRecord } from '../state/actors';
import type { Detector, FindingLog, RunState } from './detect';

/** Lists the kernel's fault. The kernel keeps no history that a bare run would pay for, so its cause is added here. */
export function detectFault(state: RunState, log: FindingLog): Detector {
  let rounding: Cause | undefined;
  let grouping: Cause | undefined;
  let failure: { readonly purpose: string; readonly record: CallRecord } | undefined;

  function causeOf({ code, objects = [], numbers = {}, message }: Finding): Cause | undefined {
    switch (code) {
      case 'mutex-not-held':
      case 'mutex-in-isr': {
        const mutex = [...state.objects.values()].find(
          ({ name, holder }) => name === objects[0] && holder?.name === objects[1],
        );
        return mutex?.taken?.asCause(`took ${mutex.label}`);
      }
      case 'block-while-suspended':
        return state.phase === 'main' && state.suspended?.call !== 'vTaskSuspendAll'
          ? undefined
          : state.suspended?.asCauseWithCall('suspended the scheduler');
      case 'time-stands-still':
        return state.masked?.by.kind === 'task'
          ? state.masked.asCauseWithCall('masked interrupts')
          : undefined;
      case 'second-reader':
      case 'second-writer': {
        const first = [...state.tasks.values()].find(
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
        return state.heap.freed.get(numbers.address ?? 0)?.freed.asCauseWithCall('freed it');
      case 'heap-corrupted':
        return state.heap.entries.get(numbers.suspect ?? 0)?.allocated.asCause('made that allocation');
      case 'heap-1-free': {
        const entry = state.heap.entries.get(numbers.address ?? 0);
        return entry?.allocated.asCause(`allocated it${entry.purpose && ` for ${entry.purpose}`}`);
      }
      case 'invalid-argument':
        return message.includes('period of 0 ticks') ? rounding : undefined;
      case 'null-handle':
        return failure?.purpose.endsWith(`"${objects[0]}"`)
          ? failure.record.asCause(`failed to get memory for ${failure.purpose}`)
          : undefined;
      case 'priority-grouping':
        return grouping;
      default:
        return undefined;
    }
  }

  return {
    on: {
      roundedToZero: ({ milliseconds, source }) => {
        rounding = { ...state.here(), source, action: `got 0 ticks from pdMS_TO_TICKS(${milliseconds})` };
      },
      allocationFailed: ({ purpose }) => (failure = { purpose, record: state.recordCall() }),
      callStarted: ({ name, source }) => {
        if (name === 'NVIC_SetPriorityGrouping')
          grouping = { ...state.here(), source, action: `called ${name}` };
      },
      faulted: ({ finding }) =>
        log.setFault({ ...finding, cause: finding.cause ?? causeOf(finding) }, state.running.calledAt),
    },
  };
}
