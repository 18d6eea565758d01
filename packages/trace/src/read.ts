import { InputError, type RtosEvent } from '@rtos/core';
import { EventStore } from './event-store';
import {
  type Chunk,
  CHUNK_KINDS,
  chunksIn,
  checkPreamble,
  endOf,
  header,
  sourceFile,
  type TraceHeader,
} from './format/chunks';
import { type Codec, whole } from './format/codecs';
import { Decoder, Malformed } from './format/decoder';
import { CHUNK_EVENTS, TRACE_EVENTS } from './format/limits';
import { readRecords } from './format/records';
import { Trace, type TraceProblem } from './trace';
import { TraceIndex } from './trace-index';

export interface ReadOptions {
  /** Opens no more than this many events. The default, and the most, is 50 million. */
  readonly maxEvents?: number;
  /** Gives a function that hears each event as it is read, which saves a second pass over them. */
  readonly listen?: (header: TraceHeader) => (event: RtosEvent) => void;
}

/** A problem, as a clause that follows "The trace". */
interface Flaw {
  readonly kind: TraceProblem['kind'];
  readonly clause: string;
}

const CUT: Flaw = { kind: 'cut', clause: 'is cut off' };

/**
 * Opens a trace as far as it is sound: `problem` says if that is not all of it. Throws an `InputError` if the bytes
 * are no trace, are of a newer version, or hold not even one event. The trace keeps `bytes`, so do not change them.
 */
export function readTrace(bytes: Uint8Array, { maxEvents = TRACE_EVENTS, listen }: ReadOptions = {}): Trace {
  checkPreamble(bytes);
  const [first] = chunksIn(bytes);
  if (first === undefined || first.condition === 'cut') throw unreadable(CUT);
  const contents = first.kind === CHUNK_KINDS.header ? soleValueOf(first, header) : undefined;
  if (contents === undefined) throw unreadable(damaged(first, 'its header cannot be read'));

  const store = new EventStore();
  const index = new TraceIndex(Math.min(roomForEvents(bytes), maxEvents, TRACE_EVENTS), listen?.(contents));
  const flaw = readBody(bytes, store, index);
  if (index.length === 0) throw unreadable(flaw ?? CUT);
  const shown =
    index.length === 1 ? 'Only its first event was read' : `Its first ${index.length} events were read`;
  const problem = flaw && { kind: flaw.kind, message: `The trace ${flaw.clause}. ${shown}.` };
  return new Trace(contents, problem, store, index);
}

function roomForEvents(bytes: Uint8Array): number {
  let room = 0;
  for (const { payload } of chunksIn(bytes)) room += Math.min(payload.length, CHUNK_EVENTS);
  return room;
}

function readBody(bytes: Uint8Array, store: EventStore, index: TraceIndex): Flaw | undefined {
  const chunks = chunksIn(bytes);
  chunks.next();
  for (const chunk of chunks) {
    if (chunk.condition === 'damaged') return damaged(chunk, 'a chunk fails its check');
    if (chunk.kind === CHUNK_KINDS.end) return checkEnd(chunk, index.length, bytes.length);
    if (chunk.kind === CHUNK_KINDS.source) {
      const source = soleValueOf(chunk, sourceFile);
      if (!source) return chunk.condition === 'cut' ? CUT : damaged(chunk, 'a source file cannot be read');
      index.sources.set(source.file, source.text);
      continue;
    }
    if (chunk.kind !== CHUNK_KINDS.events) return damaged(chunk, 'a chunk is of no known kind');
    const flaw = readEvents(chunk, index);
    store.add(chunk.payload, index.length - store.length);
    if (flaw) return flaw;
  }
  return CUT;
}

function readEvents(chunk: Chunk, index: TraceIndex): Flaw | undefined {
  const { events, flaw } = readRecords(chunk.payload);
  for (const event of events) {
    if (index.length === index.times.length) {
      return { kind: 'too-long', clause: 'has more events than can be opened at once' };
    }
    const objection = index.add(event);
    if (objection) return damaged(chunk, objection);
  }
  if (chunk.condition === 'cut') return CUT;
  return flaw === undefined ? undefined : damaged(chunk, flaw);
}

function checkEnd(chunk: Chunk, eventCount: number, fileBytes: number): Flaw | undefined {
  if (chunk.condition === 'cut') return CUT;
  if (soleValueOf(chunk, whole) !== eventCount) return damaged(chunk, 'it counts other events than it holds');
  return endOf(chunk) < fileBytes ? damaged({ offset: endOf(chunk) }, 'more follows its end') : undefined;
}

function soleValueOf<Value>({ payload, condition }: Chunk, codec: Codec<Value>): Value | undefined {
  if (condition !== 'whole') return undefined;
  try {
    return codec.read(new Decoder(payload));
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

function damaged({ offset }: Pick<Chunk, 'offset'>, how: string): Flaw {
  return { kind: 'damaged', clause: `is damaged from byte ${offset}: ${how}` };
}

function unreadable({ clause }: Flaw): InputError {
  return new InputError(`The trace ${clause}. No event of it can be read.`);
}
