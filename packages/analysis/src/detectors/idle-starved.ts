import type { Cycles, Explanation } from '@rtos/core';
import { counted } from '@rtos/text';
import type { CallRecord } from '../state/actors';
import { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';
import { describeFailure, reasonFor } from './failed-allocation';
import { describeShares, hogSince } from './time-spent';

export function detectIdleStarved(state: RunState, log: FindingLog): Detector {
  const { heap } = state;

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
    if (deleted === undefined || state.now - deleted.at < state.starvationLimit) return;
    to.warn('idle-starved', 'wait', () => {
      const hog = hogSince(state, deleted.at);
      return {
        at: deleted.at + state.starvationLimit,
        who: hog.actor,
        source: hog.source,
        ...explain(deleted),
      };
    });
  }

  function oldest(): CallRecord | undefined {
    const [first] = heap.unfreed.values();
    return first?.deleted;
  }

  return {
    on: {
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

/** Without a hook, the idle task has nothing to do that could be missed. */
export function reportStarvedIdleHook(state: RunState, idle: Task, since: Cycles, to: FindingLog): void {
  if (!state.setup?.settings.useIdleHook) return;
  to.warn('idle-starved', 'hook', () => {
    const shares = state.history.shares(since, state.now);
    const hog = hogSince(state, since);
    const yields = hog.call === 'taskYIELD' ? ', since a yield gives way only to its equals' : '';
    return {
      at: since + state.starvationLimit,
      who: hog.actor,
      source: hog.source,
      message:
        `The idle task did not run for ${state.time(state.now - since)}, while ${describeShares(shares, shares)} of the ` +
        'processor. Whatever the idle hook does, such as feeding a watchdog, was not done.',
      fix:
        hog instanceof Task
          ? `Make ${hog.label} wait now and then${yields}.`
          : `Shorten ${hog.label}, or make it come less often.`,
      objects: [hog.name, idle.name],
      numbers: { waitedCycles: state.now - since },
    };
  });
}
