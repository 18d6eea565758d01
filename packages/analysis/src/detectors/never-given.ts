import type { Id } from '@rtos/core';
import { capitalised, listed } from '../findings/words';
import type { KernelObject, Task } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

/** Events cannot tell what might yet give a semaphore, so this needs the givers that a scenario declares. */
export function detectNeverGiven(state: RunState): Detector {
  const bornEmpty = new Set<Id>();

  function check(semaphore: KernelObject, to: FindingLog): void {
    const givers = semaphore.lastGiver ? undefined : state.usersOf(semaphore, 'give');
    if (givers === undefined) return;
    const waiters = state.waitersOn(semaphore).filter(({ waitsForEver }) => waitsForEver);
    if (waiters.length === 0 || !givers.every((giver) => waiters.includes(giver))) return;
    const waiter = waiters[0] as Task;
    const who =
      givers.length === 1 && givers[0] === waiter ? 'that task' : listed(givers.map(({ label }) => label));
    to.warn('never-given', semaphore.name, () => ({
      at: waiter.waitingSince,
      who: waiter.actor,
      source: waiter.source,
      message:
        `${capitalised(waiter.label)} waits for ever for ${semaphore.label}, which was created empty. ` +
        (givers.length > 0
          ? `Only ${who} can give it, after this same wait.`
          : 'Nothing in the scenario gives it.'),
      fix:
        givers.length > 0
          ? 'Create it with xSemaphoreCreateMutex if it is a lock, or give it once after creating it.'
          : 'Give it from the interrupt or the task that it stands for.',
      objects: [semaphore.name, ...waiters.map(({ name }) => name)],
    }));
  }

  return {
    on: {
      objectCreated: ({ object, kind, level }) =>
        kind.endsWith('semaphore') && level === 0 && bornEmpty.add(object),
      objectDeleted: ({ object }) => bornEmpty.delete(object),
    },
    conclude: (to) => bornEmpty.forEach((id) => check(state.object(id), to)),
  };
}
