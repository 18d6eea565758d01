import { listed } from '../findings/words';
import type { Detector, FindingLog, RunState } from './detect';

/** An event group wakes its waiters before it goes, and so never has any here. */
export function detectDeletedWithWaiter(state: RunState, log: FindingLog): Detector {
  return {
    on: {
      objectDeleted: ({ object: id }) => {
        const object = state.object(id);
        const waiters = state.waitersOn(object);
        const [first] = waiters;
        if (first === undefined) return;
        const outcome = waiters.every(({ waitsForEver }) => waitsForEver)
          ? 'Deleting wakes no one, so that wait never ends, and the kernel is left with pointers into memory that may be used again.'
          : 'Deleting wakes no one, and when the wait times out the kernel uses memory that may hold something else.';
        log.warn('deleted-with-waiter', object.name, () => ({
          ...state.here(),
          message: `${state.running.callName} deleted ${object.label} while ${listed(waiters.map(({ label }) => label))} waited on it. ${outcome}`,
          fix: 'First delete the waiting task, or send it a last message and let it say that it has finished.',
          objects: [object.name, ...waiters.map(({ name }) => name)],
          cause: { at: first.waitingSince, who: first.actor, action: 'began to wait', source: first.source },
        }));
      },
    },
  };
}
