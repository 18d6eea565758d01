import type { Cycles, EventType, RtosEvent } from '@rtos/core';
import { FieldList } from './codecs';
import { Decoder, Malformed } from './decoder';
import type { Encoder } from './encoder';
import { EVENT_TABLE } from './event-table';
import { BLOCK_EVENTS, BLOCK_REGIONS } from './limits';
import { SHORTCUTS } from './shortcuts';

export type FieldWriter = (to: Encoder, event: RtosEvent) => void;

interface RecordKind {
  readonly type: EventType;
  readonly code: number;
  readonly fields: FieldList;
  readonly write: FieldWriter;
}

/** By code. */
export const RECORD_KINDS: readonly RecordKind[] = (Object.keys(EVENT_TABLE) as EventType[]).map(
  (type, code) => {
    const fields = new FieldList(EVENT_TABLE[type]);
    const shortcut = SHORTCUTS[type] as FieldWriter | undefined;
    return { type, code, fields, write: shortcut ?? ((to, event) => fields.write(to, event)) };
  },
);

const KINDS_BY_TYPE: ReadonlyMap<EventType, RecordKind> = new Map(
  RECORD_KINDS.map((kind) => [kind.type, kind]),
);

/** Set in a record's first byte when the time since the last record follows. Most events take no time. */
const TIME_MOVED = 0x80;

export function kindOf(type: EventType): RecordKind {
  return KINDS_BY_TYPE.get(type) as RecordKind;
}

/** What comes before a record's fields. */
export function writeRecordHead(to: Encoder, code: number, elapsed: Cycles): void {
  if (elapsed === 0) return to.byte(code);
  to.byte(code | TIME_MOVED);
  to.whole(elapsed);
}

export function isFull(events: number, { regionCount }: Decoder | Encoder): boolean {
  return events >= BLOCK_EVENTS || regionCount >= BLOCK_REGIONS;
}

/** The events of a block as far as they can be read, and what is wrong after that. */
export function readRecords(payload: Uint8Array): { events: RtosEvent[]; flaw?: string } {
  const from = new Decoder(payload);
  const events: RtosEvent[] = [];
  try {
    for (let at = 0; !from.done;) {
      if (isFull(events.length, from)) throw new Malformed('a block holds too much');
      const first = from.byte();
      const kind = RECORD_KINDS[first & ~TIME_MOVED];
      if (kind === undefined) throw new Malformed('an event is of no known type');
      if (first & TIME_MOVED) at += from.below(2 ** 53 - at);
      events.push(kind.fields.readInto({ type: kind.type, at }, from) as RtosEvent);
    }
    return { events };
  } catch (error) {
    if (error instanceof Malformed) return { events, flaw: error.message };
    throw error;
  }
}
