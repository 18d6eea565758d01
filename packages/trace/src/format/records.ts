import { type Cycles, EVENT_TYPES, type EventType, type RtosEvent } from '@rtos/core';
import { FieldList } from './codecs';
import { Decoder, Malformed } from './decoder';
import type { Encoder } from './encoder';
import { EVENT_TABLE } from './event-table';
import { addExtras, extrasOf, readExtras, writeExtras } from './extras';
import { CHUNK_EVENTS, CHUNK_REGIONS } from './limits';
import { SHORTCUTS } from './shortcuts';

/** `elapsed` is the time since the last record. */
export type RecordWriter = (to: Encoder, event: RtosEvent, elapsed: Cycles) => void;
type FieldWriter = (to: Encoder, event: RtosEvent) => void;

interface RecordKind {
  readonly type: EventType;
  /** Its place in `RECORD_KINDS`. Unlike its code, this is never stored. */
  readonly index: number;
  readonly code: number;
  readonly fields: FieldList;
  readonly write: RecordWriter;
}

// A record's first byte. Most events take no time, and have no extras.
const TIME_MOVED = 0x80;
const HAS_EXTRAS = 0x40;
const CODE_BITS = 0x3f;
/** The code of an event that is not in the table. The name of its type follows. */
const BY_NAME = 0x3f;

const LISTED_TYPES = Object.keys(EVENT_TABLE) as EventType[];

export const RECORD_KINDS: readonly RecordKind[] = [...new Set([...LISTED_TYPES, ...EVENT_TYPES])].map(
  (type, index) => {
    const code = index < LISTED_TYPES.length ? index : BY_NAME;
    const fields = new FieldList((EVENT_TABLE as Partial<Record<EventType, object>>)[type] ?? {});
    return { type, index, code, fields, write: writerOf(type, code, fields) };
  },
);

/** By code. */
export const LISTED_KINDS: readonly RecordKind[] = RECORD_KINDS.slice(0, LISTED_TYPES.length);

const KINDS_BY_TYPE: ReadonlyMap<string, RecordKind> = new Map(RECORD_KINDS.map((kind) => [kind.type, kind]));

export function kindOf(type: EventType): RecordKind {
  return KINDS_BY_TYPE.get(type) as RecordKind;
}

export function isFull(events: number, { regionCount }: Decoder | Encoder): boolean {
  return events >= CHUNK_EVENTS || regionCount >= CHUNK_REGIONS;
}

/** The events of a chunk as far as they can be read, and what is wrong after that. */
export function readRecords(payload: Uint8Array): { events: RtosEvent[]; flaw?: string } {
  const from = new Decoder(payload);
  const events: RtosEvent[] = [];
  try {
    for (let at = 0; !from.done;) {
      if (isFull(events.length, from)) throw new Malformed('a chunk holds too much');
      const first = from.byte();
      if (first & TIME_MOVED) at += from.below(2 ** 53 - at);
      const code = first & CODE_BITS;
      const kind = code === BY_NAME ? KINDS_BY_TYPE.get(from.text()) : LISTED_KINDS[code];
      if (kind === undefined) throw new Malformed('an event is of no known type');
      const event = kind.fields.readInto({ type: kind.type, at }, from);
      if (first & HAS_EXTRAS) addExtras(event, readExtras(from), kind.fields);
      events.push(event as RtosEvent);
    }
    return { events };
  } catch (error) {
    if (error instanceof Malformed) return { events, flaw: error.message };
    throw error;
  }
}

function writerOf(type: EventType, code: number, fields: FieldList): RecordWriter {
  const shortcut = (SHORTCUTS as Partial<Record<EventType, FieldWriter>>)[type];
  if (shortcut) {
    return (to, event, elapsed) => {
      writeHead(to, code, elapsed);
      shortcut(to, event);
    };
  }
  return (to, event, elapsed) => {
    const extras = extrasOf(event, fields, true);
    writeHead(to, extras ? code | HAS_EXTRAS : code, elapsed);
    if (code === BY_NAME) to.text(type);
    fields.write(to, event);
    if (extras) writeExtras(to, extras);
  };
}

function writeHead(to: Encoder, first: number, elapsed: Cycles): void {
  if (elapsed === 0) return to.byte(first);
  to.byte(first | TIME_MOVED);
  to.whole(elapsed);
}
