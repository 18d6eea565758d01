import type { RtosEvent } from '@rtos/core';
import { readRecords } from './format/records';
import { lastAtMost } from './search';

const CACHED_BLOCKS = 8;

/** Events that stay in their blocks, a few bytes each, and become objects only while they are looked at. */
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
    const block = lastAtMost(this.firstIndexes, index);
    return this.eventsOf(block)[index - (this.firstIndexes[block] as number)] as RtosEvent;
  }

  *between(from: number, to: number): Generator<RtosEvent, void> {
    for (let index = from; index < to;) {
      const block = lastAtMost(this.firstIndexes, index);
      const first = this.firstIndexes[block] as number;
      const events = this.eventsOf(block);
      for (const end = Math.min(to, first + events.length); index < end; index++) {
        yield events[index - first] as RtosEvent;
      }
    }
  }

  private eventsOf(block: number): readonly RtosEvent[] {
    const { cache } = this;
    let events = cache.get(block);
    if (events) return events;
    if (cache.size === CACHED_BLOCKS) cache.delete(cache.keys().next().value as number);
    cache.set(block, (events = readRecords(this.payloads[block] as Uint8Array).events));
    return events;
  }
}
