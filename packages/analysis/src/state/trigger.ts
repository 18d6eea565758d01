import type { Cycles } from '@rtos/core';
import type { ActorState } from './actors';

/** A task, an interrupt or an object. */
export interface Named {
  readonly name: string;
  readonly label: string;
}

/** The interrupt, or the expiry of a timer, that a wake-up goes back to. */
export interface Trigger {
  readonly at: Cycles;
  readonly by: Named;
  /** The tasks that have passed it on. */
  readonly through: readonly ActorState[];
}

/** A timer's callback, or else a pended function or the start-up hook. */
export interface Callback {
  readonly timer: Named | undefined;
  /** When the timer expired, or the function was pended. */
  readonly dueAt: Cycles;
  readonly trigger: Trigger | undefined;
}

/** One that waits in a queue. */
export interface Item {
  readonly sentAt: Cycles;
  readonly trigger: Trigger | undefined;
}
