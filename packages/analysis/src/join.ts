import type { EventType, RtosEvent } from '@rtos/core';
import type { Scene } from './scene/scene';
import type { Watcher } from './watcher';

/** The events of a recap that say what exists. The rest never happened, so nothing may count or judge them. */
const INTRODUCTIONS: readonly EventType[] = [
  'reset',
  'heapCreated',
  'interruptConnected',
  'objectCreated',
  'objectDeleted',
  'taskCreated',
];

/** Sets the scene for a run that is joined in its middle. */
export function join(
  recap: Iterable<RtosEvent>,
  scene: Scene,
  watchers: readonly Watcher[],
  followers: readonly Watcher[],
): void {
  for (const event of recap) {
    scene.beginAt(event.at);
    const hearers = INTRODUCTIONS.includes(event.type) ? [...watchers, ...followers] : followers;
    for (const { on } of hearers) (on[event.type] as ((event: RtosEvent) => void) | undefined)?.(event);
  }
  for (const { joined } of watchers) joined?.();
}
