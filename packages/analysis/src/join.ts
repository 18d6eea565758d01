import type { EventType, RtosEvent } from '@rtos/core';
import type { RunState } from './state/run-state';
import type { Watcher } from './watcher';

/** The events of a recap that say what exists. The rest never happened, so nothing may count or judge them. */
const INTRODUCTIONS: readonly EventType[] = [
  'reset',
  'allowed',
  'heapCreated',
  'interruptConnected',
  'objectCreated',
  'objectDeleted',
  'taskCreated',
];

/** Builds the state of a run that is joined in its middle. */
export function join(
  recap: Iterable<RtosEvent>,
  state: RunState,
  watchers: readonly Watcher[],
  followers: readonly Watcher[],
): void {
  for (const event of recap) {
    state.beginAt(event.at);
    const listeners = INTRODUCTIONS.includes(event.type) ? [...watchers, ...followers] : followers;
    for (const { on } of listeners) (on[event.type] as ((event: RtosEvent) => void) | undefined)?.(event);
  }
  for (const { joined } of watchers) joined?.();
}
