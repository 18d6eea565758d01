import type { Explanation } from '@rtos/core';
import { counted } from '@rtos/text';
import { type AnalysisOptions, starvationCycles } from '../options';
import type { CallRecord } from '../state/actors';
import { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';
import { describeFailure, reasonFor } from './failed-allocation';
import { describeShares, hogSince } from './time-spent';

export function detectIdleStarved(state: RunState, log: FindingLog, options: AnalysisOptions): Detector {
  const { heap } = state;
  let limit = starvationCycles(options, undefined);

  function explain(deleted: CallRecord): Explanation {
    const shares = state.history.shares(deleted.at, state.now);
    const hog = hogSince(state, deleted.at);
    const { unfreed, unfreedBytes } = heap;
    const meanwhile = shares.length > 0 ? `: ${describeShares(shares, shares)} of the processor` : '';
    const isHook = hog instanceof Task && hog.role === 'idle';
    return {
      message:
        `${counted(unfreed.size, 'deleted task')} still ${unfreed.size === 1 ? 'holds' : 'hold'} ` +
        `${counted(unfreedBytes, 'byte')}. Only the idle task frees a task that deleted itself, and for ` +
        `${state.time(state.now - deleted.at)} it has had no chance to${meanwhile}.`,
      fix: isHook
        ? 'Make the idle hook return.'
        : `Let the idle task run by making ${hog.label} ${hog instanceof Task ? 'wait now and then' : 'shorter'}, or keep one task and send it the work.`,
      objects: [deleted.by.name, hog.name],
      numbers: { unfreedTasks: unfreed.size, unfreedBytes, waitedCycles: state.now - deleted.at },
      cause: deleted.asCause('deleted itself'),
    };
  }

  function checkWait(deleted: CallRecord | undefined, to: FindingLog): void {
    if (deleted === undefined || state.now - deleted.at < limit) return;
    to.warn('idle-starved', 'wait', () => {
      const hog = hogSince(state, deleted.at);
      return { at: deleted.at + limit, who: hog.actor, source: hog.source, ...explain(deleted) };
    });
  }

  function oldest(): CallRecord | undefined {
    const [first] = heap.unfreed.values();
    return first?.deleted;
  }

  return {
    on: {
      reset: ({ settings }) => (limit = starvationCycles(options, settings)),
      taskRemoved: ({ task }) => checkWait(heap.unfreed.get(task)?.deleted, log),
      allocationFailed: (failure) => {
        const deleted = oldest();
        if (deleted === undefined || heap.unfreedBytes === 0 || reasonFor(state, failure) === 'no-size')
          return;
        log.warn('idle-starved', 'allocation', () => {
          const { message, ...rest } = explain(deleted);
          return {
            ...state.here(),
            message: `${describeFailure(state, failure)}, while ${message}`,
            ...rest,
          };
        });
      },
    },
    conclude: (to) => checkWait(oldest(), to),
  };
}
