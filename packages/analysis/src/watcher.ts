import type { EventHandlers } from '@rtos/bus';
import type { Cycles } from '@rtos/core';
import type { FindingLog } from './findings/log';
import type { Job } from './state/job';
import type { Task } from './state/waiting';

/** A part of the analysis. It hears each event before the state does, so the state still shows what the event changes. */
export interface Watcher {
  readonly on: EventHandlers;
  /** The clock is about to move on by `cycles`, all of them spent by `state.running`. */
  readonly timePasses?: (cycles: Cycles) => void;
  /** `job.finishedAt` is set. */
  readonly jobEnded?: (task: Task, job: Job) => void;
  /** A run is joined in its middle, and the state now shows the state there. */
  readonly joined?: () => void;
  /** Until this is first true, it is spared the busiest events and the passing of time. It is asked after each other event. */
  readonly isNeeded?: () => boolean;
}

export interface Detector extends Watcher {
  /** Reports what is still going on, to a copy of the log. It changes nothing, since the run may go on. */
  readonly conclude?: (log: FindingLog) => void;
  /** Sentences on what it gave the benefit of the doubt. */
  readonly notShown?: () => string[];
}
