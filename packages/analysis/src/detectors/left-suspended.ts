import { capitalised, ranked } from '../findings/words';
import type { Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

/** While the scheduler is suspended no tick is counted, so a task whose time has come does not even become ready. */
export function detectLeftSuspended(state: RunState, log: FindingLog): Detector {
  const { ticks } = state;
  let depth = 0;

  function isOverdue({ status, wakeTick }: Task): boolean {
    return (
      status === 'blocked' && wakeTick !== undefined && ticks.between(ticks.count, wakeTick) <= ticks.pended
    );
  }

  function check(to: FindingLog): void {
    const { suspended, starvationLimit, now } = state;
    if (suspended === undefined || now - suspended.at < starvationLimit || state.phase !== 'tasks') return;
    const { by } = suspended;
    for (const task of [...state.tasks.values()].filter(isOverdue)) {
      const overdue =
        task.role === 'timers' ? 'a timer could not expire' : `the wait of ${ranked(task)} could not end`;
      const nested = depth > 1 ? ` It has been suspended ${depth} times over.` : '';
      to.warn('starvation', task.name, () => ({
        at: suspended.at + starvationLimit,
        who: by.actor,
        source: by.source,
        about: [task.name],
        message:
          `${capitalised(by.label)} kept the scheduler suspended for ${state.time(now - suspended.at)}, so no tick ` +
          `was counted, and ${overdue} although its time had come.${nested}`,
        fix: 'Match each vTaskSuspendAll with an xTaskResumeAll on every path, and keep the stretch short.',
        objects: [task.name, by.name],
        numbers: { suspendedCycles: now - suspended.at },
        cause: suspended.asCauseWithCall('suspended the scheduler'),
      }));
    }
  }

  return {
    on: {
      suspensionChanged: (event) => (depth = event.depth),
      // The first tick to be counted late is where the suspension ends.
      tick: () => ticks.pended > 0 && check(log),
    },
    conclude: check,
  };
}
