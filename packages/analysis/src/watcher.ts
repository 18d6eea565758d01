import type { Bus, EventHandlers } from '@rtos/bus';
import type { Cycles, EventType, RtosEvent } from '@rtos/core';
import type { Subscription } from 'rxjs';
import type { FindingLog } from './findings/log';
import type { Job } from './scene/job';
import type { Task } from './scene/waiting';
import type { Scene } from './scene/scene';

/** A part of the analysis. It hears each event before the scene does, so the scene still shows what the event changes. */
export interface Watcher {
  readonly on: EventHandlers;
  /** The clock is about to move on by `cycles`, all of them spent by `scene.running`. */
  readonly timePasses?: (cycles: Cycles) => void;
  /** `job.finishedAt` is set. */
  readonly jobEnded?: (task: Task, job: Job) => void;
  /** A run is joined in its middle, and the scene now shows the state there. */
  readonly joined?: () => void;
}

export interface Detector extends Watcher {
  /** Reports what is still going on, to a copy of the log. It changes nothing, since the run may go on. */
  readonly conclude?: (log: FindingLog) => void;
}

type Listener = (event: RtosEvent) => void;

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
    for (const { on } of hearers) (on[event.type] as Listener | undefined)?.(event);
  }
  for (const { joined } of watchers) joined?.();
}

/** Subscribes once to each type of event that any watcher wants. */
export function watch(bus: Bus, scene: Scene, watchers: readonly Watcher[]): Subscription {
  const listenersByType = new Map<EventType, Listener[]>();
  for (const { on } of watchers) {
    for (const type of Object.keys(on) as EventType[]) {
      const listeners = listenersByType.get(type) ?? [];
      listeners.push(on[type] as Listener);
      listenersByType.set(type, listeners);
    }
  }
  const timekeepers = watchers.flatMap(({ timePasses }) => timePasses ?? []);

  function moveClockTo(at: Cycles): void {
    // A trace may begin in the middle of a run.
    if (Number.isNaN(scene.now)) return scene.beginAt(at);
    for (const timePasses of timekeepers) timePasses(at - scene.now);
    scene.passTimeTo(at);
  }

  const handlers: Partial<Record<EventType, Listener>> = {};
  for (const [type, listeners] of listenersByType) {
    handlers[type] = (event) => {
      if (event.at !== scene.now) moveClockTo(event.at);
      for (const listener of listeners) listener(event);
    };
  }
  return bus.handle(handlers);
}
