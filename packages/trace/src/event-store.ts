import type { RtosEvent } from '@rtos/core';
import { CHUNK_EVENTS } from './format/limits';
import { readRecords } from './format/records';
import { lastAtMost } from './search';

const CACHED_CHUNKS = 8;

/** Events that stay in their chunks, a few bytes each, and become objects only while they are looked at. */
export class EventStore {
  length: number = 0;
  private readonly payloads: Uint8Array[] = [];
  private readonly firstIndexes: number[] = [];
  private readonly cache = new Map<number, readonly RtosEvent[]>();

  add(payload: Uint8Array, eventCount: number): void {
    if (eventCount === 0) return;
    this.payloads.push(payload);
    this.firstIndexes.push(this.length);
    this.length += eventCount;
  }

  get(index: number): RtosEvent {
    const chunk = lastAtMost(this.firstIndexes, index);
    return this.eventsOf(chunk)[index - (this.firstIndexes[chunk] as number)] as RtosEvent;
  }

  *between(from: number, to: number): Generator<RtosEvent, void> {
    for (let index = from; index < to;) {
      const chunk = lastAtMost(this.firstIndexes, index);
      const first = this.firstIndexes[chunk] as number;
      // A long pass would only churn the cache, and keep its events alive for the garbage collector to move.
      const events = to - from > CACHED_CHUNKS * CHUNK_EVENTS ? this.decode(chunk) : this.eventsOf(chunk);
      for (const end = Math.min(to, first + events.length); index < end; index++) {
        yield events[index - first] as RtosEvent;
      }
    }
  }

  private eventsOf(chunk: number): readonly RtosEvent[] {
    const { cache } = this;
    let events = cache.get(chunk);
    if (events) return events;
    if (cache.size === CACHED_CHUNKS) cache.delete(cache.keys().next().value as number);
    cache.set(chunk, (events = this.decode(chunk)));
    return events;
  }

  private decode(chunk: number): readonly RtosEvent[] {
    return readRecords(this.payloads[chunk] as Uint8Array).events;
  }
}
