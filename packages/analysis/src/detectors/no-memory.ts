import type { Cycles } from '@rtos/core';
import { counted } from '@rtos/text';
import type { WarningDetails } from '../findings/log';
import { callerKey } from '../findings/words';
import type { ActorState } from '../state/actors';
import type { Detector, FindingLog, RunState } from './detect';
import { type Failure, reasonFor } from './failed-allocation';
import { explainFragmentation } from './fragmentation';
import { explainExhaustion } from './heap-exhausted';

interface Refusal {
  readonly code: 'heap-exhausted' | 'fragmentation';
  readonly subject: string;
  readonly details: WarningDetails;
  readonly requestedBytes: number;
  /** The number of the caller's call, and its processor time then. */
  readonly call: number;
  readonly cycles: Cycles;
}

/** Compiled code may do anything between two calls, and a fallback does little. */
const MOST_CYCLES_BETWEEN = 10_000;

/** A caller whose very next call asks for less, and gets it, has seen the failure and made do. */
export function detectNoMemory(state: RunState, log: FindingLog): Detector {
  const refusals = new Map<ActorState, Refusal[]>();
  let fallbacks = 0;

  function report(refused: readonly Refusal[], to: FindingLog): void {
    for (const { code, subject, details } of refused) to.warn(code, subject, () => details);
  }

  /** Takes the running code's refusals if this request is the next step down from them, and otherwise reports them. */
  function stepsDown(requestedBytes: number, purpose: string): Refusal[] {
    const { running } = state;
    const refused = refusals.get(running) ?? [];
    const last = refused.at(-1);
    refusals.delete(running);
    const isNext =
      last && running.calls <= last.call + 1 && running.cycles - last.cycles < MOST_CYCLES_BETWEEN;
    if (isNext && purpose === '' && requestedBytes < last.requestedBytes) return refused;
    report(refused, log);
    return [];
  }

  function refuse(failure: Failure): void {
    const { requestedBytes, purpose } = failure;
    const { running } = state;
    const earlier = stepsDown(requestedBytes, purpose);
    const reason = reasonFor(state, failure);
    if (reason !== 'exhausted' && reason !== 'fragmented') return report(earlier, log);
    const code = reason === 'exhausted' ? 'heap-exhausted' : 'fragmentation';
    const subject = callerKey(running);
    const describe = (): WarningDetails =>
      (reason === 'exhausted' ? explainExhaustion : explainFragmentation)(state, failure);
    if (purpose !== '') return log.warn(code, subject, describe);
    refusals.set(running, [
      ...earlier,
      { code, subject, details: describe(), requestedBytes, call: running.calls, cycles: running.cycles },
    ]);
  }

  return {
    on: {
      allocationFailed: refuse,
      allocated: ({ allocation }) => {
        if (refusals.size > 0 && stepsDown(allocation.requestedBytes, allocation.purpose).length > 0)
          fallbacks++;
      },
      taskRemoved: ({ task }) => {
        report(refusals.get(state.task(task)) ?? [], log);
        refusals.delete(state.task(task));
      },
    },
    conclude: (to) => refusals.forEach((refused) => report(refused, to)),
    notShown: () =>
      fallbacks > 0
        ? [
            `${counted(fallbacks, 'failed allocation')} went unreported, as a smaller one followed at once and was taken for a fallback.`,
          ]
        : [],
  };
}
