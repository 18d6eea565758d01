import type { Cycles, EventType, Id, ObjectKind, RtosEvent, SystemState } from '@rtos/core';
import { Replay } from '@rtos/replay';
import type { EventStore } from './event-store';
import type { TraceHeader } from './format/chunks';
import { RECORD_KINDS } from './format/records';
import { lastAtMost } from './search';
import type { TraceIndex } from './trace-index';

/** Why a trace ends before its run did. */
export interface TraceProblem {
  readonly kind: 'cut' | 'damaged' | 'too-long';
  /** For the user, in whole sentences. */
  readonly message: string;
}

/** An opened trace. Its events are numbered from 0, and there is always at least the `reset`. */
export class Trace {
  /** The number of events. */
  readonly length: number;
  /** The first event, with the port, the settings and the costs. */
  readonly reset: RtosEvent<'reset'>;
  /** The times of the first and last events. */
  readonly start: Cycles;
  readonly end: Cycles;
  /** The text of the source files that were stored with it, by name. */
  readonly sources: ReadonlyMap<string, string>;

  private readonly times: Float64Array;
  /** Where the last question about state left off, as the next is likely to be a little later. */
  private cursor: { readonly replay: Replay; readonly index: number } | undefined = undefined;

  /** @internal */
  constructor(
    readonly header: TraceHeader,
    readonly problem: TraceProblem | undefined,
    private readonly store: EventStore,
    private readonly index: TraceIndex,
  ) {
    this.length = index.length;
    this.sources = index.sources;
    this.times = index.times.subarray(0, this.length);
    this.reset = store.get(0) as RtosEvent<'reset'>;
    this.start = this.timeOf(0);
    this.end = this.timeOf(this.length - 1);
  }

  event(index: number): RtosEvent {
    return this.store.get(this.checked(index));
  }

  /** The events from `from` up to but not including `to`. */
  events(from: number = 0, to: number = this.length): Iterable<RtosEvent> {
    return this.store.between(Math.max(0, Math.ceil(from)), Math.min(to, this.length));
  }

  /** Like `typeOf` and `actorOf`, it decodes nothing, so it suits a search through every event. */
  timeOf(index: number): Cycles {
    return this.times[this.checked(index)] as number;
  }

  typeOf(index: number): EventType {
    return RECORD_KINDS[this.index.kinds[this.checked(index)] as number]?.type as EventType;
  }

  /** The handler, the task or `main` that was running just before the event. */
  actorOf(index: number): Id {
    return this.index.actors[this.checked(index)] as number;
  }

  /** The name of a task, an interrupt or an object, even a deleted one. An unknown id gives such as `#7`. */
  nameOf(id: Id): string {
    return this.index.names.get(id) ?? `#${id}`;
  }

  /** Nothing for an id that is no object's. */
  kindOf(id: Id): ObjectKind | undefined {
    return this.index.objectKinds.get(id);
  }

  /** The last event at or before `time`. A time before the trace's start counts as its start. */
  indexAt(time: Cycles): number {
    return lastAtMost(this.times, time > this.start ? time : this.start);
  }

  /** The state just after an event. The events of a recap all give the state that it leads to. */
  stateAfter(index: number): SystemState {
    const target = Math.max(this.checked(index), Math.min(this.header.recapEvents, this.length) - 1);
    const { checkpoints, checkpointIndexes } = this.index;
    const nearest = lastAtMost(checkpointIndexes, target);
    const checkpointIndex = checkpointIndexes[nearest] as number;
    const { cursor } = this;
    const goesOn = cursor !== undefined && cursor.index >= checkpointIndex && cursor.index <= target;
    const replay = goesOn ? cursor.replay : new Replay(checkpoints[nearest]);
    for (const event of this.events((goesOn ? cursor.index : checkpointIndex) + 1, target + 1))
      replay.apply(event);
    this.cursor = { replay, index: target };
    return replay.state();
  }

  /** The state once all that happens at `time` has happened. The time is held within the trace. */
  stateAt(time: Cycles): SystemState {
    const index = this.indexAt(time);
    const state = this.stateAfter(index);
    const at = time > this.start ? Math.min(time, this.end) : this.start;
    const next = index + 1 < this.length ? this.event(index + 1) : undefined;
    if (next?.type !== 'ticksSkipped') return { ...state, at };
    const ticksToCome = Math.min(next.count, Math.ceil((next.at - at) / next.period));
    return { ...state, at, tickCount: next.tickCount - ticksToCome };
  }

  private checked(index: number): number {
    if (index >>> 0 === index && index < this.length) return index;
    throw new RangeError(`There is no event ${index}: the trace has events 0 to ${this.length - 1}.`);
  }
}
