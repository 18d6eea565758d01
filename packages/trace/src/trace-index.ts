import { type Id, MAIN_ID, type ObjectKind, type RtosEvent } from '@rtos/core';
import { Replay } from '@rtos/replay';
import { checkpointSpacing } from './checkpoints';
import { kindOf } from './format/records';

/** What one pass over the events notes down, so that later questions need no pass. */
export class TraceIndex {
  length: number = 0;
  readonly times: Float64Array;
  readonly kinds: Uint8Array;
  readonly actors: Uint32Array;
  readonly names = new Map<Id, string>([[MAIN_ID, 'main']]);
  readonly objectKinds = new Map<Id, ObjectKind>();
  readonly sources = new Map<string, string>();
  /** `checkpoints[n]` leads to the state after event `checkpointIndexes[n]`. */
  readonly checkpoints: (readonly RtosEvent[])[] = [];
  readonly checkpointIndexes: number[] = [];

  private readonly replay = new Replay();
  private nextCheckpoint: number = 0;

  constructor(
    capacity: number,
    private readonly listener?: (event: RtosEvent) => void,
  ) {
    this.times = new Float64Array(capacity);
    this.kinds = new Uint8Array(capacity);
    this.actors = new Uint32Array(capacity);
  }

  /** Says what is wrong with the event, if it cannot come next. */
  add(event: RtosEvent): string | undefined {
    const { replay, length: index } = this;
    const { type, at } = event;
    if ((type === 'reset') !== (index === 0)) return 'a run must have one "reset" event, at its start';
    if (index > 0 && at < (this.times[index - 1] as number)) return 'time runs backwards';
    this.times[index] = at;
    this.kinds[index] = kindOf(type).index;
    this.actors[index] = replay.actor;
    this.length++;
    if (type === 'taskCreated') this.names.set(event.task, event.name);
    else if (type === 'objectCreated') this.names.set(event.object, event.name);
    else if (type === 'interruptConnected') this.names.set(event.interrupt, event.name);
    if (type === 'objectCreated') this.objectKinds.set(event.object, event.kind);
    replay.apply(event);
    this.listener?.(event);
    if (index === this.nextCheckpoint) this.saveCheckpoint(index);
    return undefined;
  }

  private saveCheckpoint(index: number): void {
    const recap = this.replay.recap();
    this.checkpoints.push(recap);
    this.checkpointIndexes.push(index);
    this.nextCheckpoint += checkpointSpacing(recap);
  }
}
