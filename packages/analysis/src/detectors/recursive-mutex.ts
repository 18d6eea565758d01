import type { RtosEvent } from '@rtos/core';
import type { KernelObject } from '../state/waiting';
import type { Detector, FindingLog, RunState } from './detect';

const PLAIN_CALLS: Readonly<Record<string, { twin: string; harm: string }>> = {
  xSemaphoreTake: {
    twin: 'xSemaphoreTakeRecursive',
    harm: 'It does not count the take, and waits even if the caller is the holder',
  },
  xSemaphoreGive: {
    twin: 'xSemaphoreGiveRecursive',
    harm: 'It frees the mutex however often that was taken, and leaves the count of takes wrong for the next holder',
  },
};

export function detectRecursiveMutexMisuse(state: RunState, log: FindingLog): Detector {
  let hasRecursiveMutex = false;

  function checkForm(mutex: KernelObject, { name, source }: RtosEvent<'callStarted'>): void {
    const plain = PLAIN_CALLS[name];
    if (plain === undefined) return;
    log.warn('recursive-mismatch', `${mutex.name}\n${name}`, () => ({
      ...state.here(),
      source,
      message: `${name} was used on ${mutex.label}. ${plain.harm}.`,
      fix: `Call ${plain.twin}.`,
      objects: [mutex.name],
    }));
  }

  function checkHolder({ holder, label, name, taken }: KernelObject, call: RtosEvent<'callStarted'>): void {
    if (holder === undefined || holder === state.running) return;
    log.warn('mutex-not-held', `${state.running.name}\n${name}`, () => ({
      ...state.here(),
      source: call.source,
      about: [name, state.running.name],
      message:
        `${call.name} failed, because ${label} is held by ${holder.label}. If the caller's own take timed out, ` +
        'it has just used what the mutex guards without holding it.',
      fix: 'Check the result of the take, and go on to the give only if it succeeded.',
      objects: [name, holder.name],
      cause: taken?.asCause(`took ${label}`),
    }));
  }

  return {
    on: {
      objectCreated: ({ kind }) => (hasRecursiveMutex ||= kind === 'recursive-mutex'),
      callStarted: (call) => {
        const mutex = state.objects.get(call.object);
        if (mutex?.kind !== 'recursive-mutex') return;
        if (call.name === 'xSemaphoreGiveRecursive') checkHolder(mutex, call);
        else checkForm(mutex, call);
      },
    },
    isNeeded: () => hasRecursiveMutex,
  };
}
