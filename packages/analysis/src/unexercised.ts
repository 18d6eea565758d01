import { counted } from '@rtos/text';
import { capitalised, describeWait } from './findings/words';
import type { RunState } from './state/run-state';

const MOST_NAMED = 5;

/** Code that never ran gets no finding, so a report must say which that is. */
export function describeUnexercised(state: RunState): string[] {
  if (state.phase === 'main')
    return state.isPaused && !state.firmwareKernel
      ? ['The scheduler had not started when the run ended, so no task has run.']
      : [];
  if (state.phase === 'ended') return [];
  const halfway = (state.beganAt + state.now) / 2;
  const waiters = [...state.tasks.values()].filter(
    ({ role, status, waitingSince }) =>
      role === 'application' && (status === 'blocked' || status === 'suspended') && waitingSince < halfway,
  );
  const named = waiters
    .slice(0, MOST_NAMED)
    .map(
      (task) =>
        `${capitalised(task.label)} has been ${state.firmwareKernel === 'own' ? task.status : describeWait(task)} since ${state.time(task.waitingSince)}.`,
    );
  const others = waiters.length - named.length;
  return others > 0
    ? [...named, `Most of the run was one wait for ${counted(others, 'other task')} too.`]
    : named;
}
