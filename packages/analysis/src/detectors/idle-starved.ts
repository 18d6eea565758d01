import type { Explanation } from '@rtos/core';
import { counted } from '@rtos/text';
import { type AnalysisOptions, starvationCycles } from '../options';
import type { Deed } from '../scene/runners';
import { Task } from '../scene/waiting';
import type { Detector, FindingLog, Scene } from './detect';
import { describeFailure, reasonFor } from './failed-allocation';
import { describeShares, hogSince } from './time-spent';

export function detectIdleStarved(scene: Scene, log: FindingLog, options: AnalysisOptions): Detector {
  const { heap } = scene;
  let limit = starvationCycles(options, undefined);

  function explain(deleted: Deed): Explanation {
    const shares = scene.history.shares(deleted.at, scene.now);
    const hog = hogSince(scene, deleted.at);
    const { unfreed, unfreedBytes } = heap;
    const meanwhile = shares.length > 0 ? `: ${describeShares(shares, shares)} of the processor` : '';
    const isHook = hog instanceof Task && hog.role === 'idle';
    return {
      message:
        `${counted(unfreed.size, 'deleted task')} still ${unfreed.size === 1 ? 'holds' : 'hold'} ` +
        `${counted(unfreedBytes, 'byte')}. Only the idle task frees a task that deleted itself, and for ` +
        `${scene.time(scene.now - deleted.at)} it has had no chance to${meanwhile}.`,
      fix: isHook
        ? 'Make the idle hook return.'
        : `Let the idle task run by making ${hog.label} ${hog instanceof Task ? 'wait now and then' : 'shorter'}, or keep one task and send it the work.`,
      objects: [deleted.by.name, hog.name],
      numbers: { unfreedTasks: unfreed.size, unfreedBytes, waitedCycles: scene.now - deleted.at },
      cause: deleted.asCause('deleted itself'),
    };
  }

  function checkWait(deleted: Deed | undefined, to: FindingLog): void {
    if (deleted === undefined || scene.now - deleted.at < limit) return;
    to.warn('idle-starved', 'wait', () => {
      const hog = hogSince(scene, deleted.at);
      return { at: deleted.at + limit, who: hog.actor, source: hog.source, ...explain(deleted) };
    });
  }

  function oldest(): Deed | undefined {
    const [first] = heap.unfreed.values();
    return first?.deleted;
  }

  return {
    on: {
      reset: ({ settings }) => (limit = starvationCycles(options, settings)),
      taskRemoved: ({ task }) => checkWait(heap.unfreed.get(task)?.deleted, log),
      allocationFailed: (failure) => {
        const deleted = oldest();
        if (deleted === undefined || heap.unfreedBytes === 0 || reasonFor(scene, failure) === 'no-size')
          return;
        log.warn('idle-starved', 'allocation', () => {
          const { message, ...rest } = explain(deleted);
          return {
            ...scene.here(),
            message: `${describeFailure(scene, failure)}, while ${message}`,
            ...rest,
          };
        });
      },
    },
    conclude: (to) => checkWait(oldest(), to),
  };
}
