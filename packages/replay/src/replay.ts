import {
  type Id,
  InputError,
  MAIN_ID,
  NO_ID,
  type RtosEvent,
  type SystemState,
  type TaskState,
  type WaitReason,
} from '@rtos/core';
import { EFFECT_OF } from './effects';
import { Model } from './model';
import { forgetTheGone, recapOf } from './recap';

/** The part of a task's state that changes often. */
export interface TaskStatus {
  readonly state: TaskState;
  readonly priority: number;
  readonly basePriority: number;
  /** Why it last began to wait, until it is on a ready list again. It may still be running. */
  readonly reason: WaitReason | undefined;
  /** What it waits for, or `NO_ID`. */
  readonly object: Id;
  /** It is on the pending-ready list. */
  readonly wakePending: boolean;
}

/**
 * Follows a run by its events alone.
 *
 * @example
 * const replay = new Replay();
 * system.bus.events$.subscribe((event) => replay.apply(event));
 * system.runFor(1000);
 * replay.state(); // equals system.inspect()
 */
export class Replay {
  private model: Model | undefined = undefined;

  /** Starts from where `events` lead, such as another replay's `recap()`. */
  constructor(events: Iterable<RtosEvent> = []) {
    for (const event of events) this.apply(event);
  }

  /** The task that the scheduler chose last, or `MAIN_ID`. */
  get thread(): Id {
    return this.model?.thread ?? MAIN_ID;
  }

  /** The handlers in progress, the innermost last. */
  get handlers(): readonly Id[] {
    return this.model?.handlers ?? [];
  }

  /** Who is running, and so causes the next event. */
  get actor(): Id {
    return this.handlers.at(-1) ?? this.thread;
  }

  apply(event: RtosEvent): void {
    const { type, at } = event;
    if (type === 'reset') this.model = new Model(event);
    const model = this.started;
    model.at = at;
    EFFECT_OF.get(type)?.(model, event);
  }

  /** The whole state after the last event. Later events do not change it. */
  state(): SystemState {
    return this.started.snapshot();
  }

  /** One task, for far less than `state()` costs. Gives nothing before its creation, or once it is freed. */
  statusOf(id: Id): TaskStatus | undefined {
    const { tasks, thread } = this.started;
    const task = tasks.find(id);
    return (
      task && {
        state: tasks.stateOf(task, thread),
        priority: task.priority,
        basePriority: task.basePriority,
        reason: task.blocking?.reason,
        object: task.blocking?.object ?? NO_ID,
        wakePending: tasks.isWakePending(task),
      }
    );
  }

  /**
   * Made-up events, all at the present time, that lead from reset straight to the present state. It also lets go of
   * what is known about deleted tasks and objects, so call it now and then in a very long run.
   */
  recap(): RtosEvent[] {
    forgetTheGone(this.started);
    return [...recapOf(this.started)];
  }

  private get started(): Model {
    if (this.model) return this.model;
    throw new InputError(
      'A replay must begin with the "reset" event. Subscribe before the system first runs.',
    );
  }
}
