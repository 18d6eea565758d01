// The outer layer of a file: a signature, a version, and then chunks that each carry a checksum.
import { InputError } from '@rtos/core';
import CRC32 from 'crc-32';
import { struct, text, whole } from './codecs';

/** The newest version of the format that this release reads, and the one that it writes. */
export const TRACE_VERSION = 2;

const SIGNATURE: readonly number[] = [0x89, ...[...'RTRACE\n'].map((letter) => letter.charCodeAt(0))];
const PREAMBLE_BYTES = SIGNATURE.length + 2;
const FRAME_BYTES = 13;

/** `H`, `E`, `S` and `Z`. */
export const CHUNK_KINDS = { header: 0x48, events: 0x45, source: 0x53, end: 0x5a } as const;

export interface TraceHeader {
  /** The name of the design's file. It may be empty. */
  readonly design: string;
  /** How many events from the start of the run a ring buffer let go. */
  readonly droppedEvents: number;
  /** How many of the first events are made up, to stand for the state that the dropped ones left. */
  readonly recapEvents: number;
}

export const header = struct<TraceHeader>('Header', {
  design: text,
  droppedEvents: whole,
  recapEvents: whole,
});

/** The text of one of the design's files, under the name that its events give it. */
export interface SourceFile {
  readonly file: string;
  readonly text: string;
}

export const sourceFile = struct<SourceFile>('SourceFile', { file: text, text });

export interface Chunk {
  /** Where in the file it starts. */
  readonly offset: number;
  readonly kind: number;
  readonly payload: Uint8Array;
  /** A chunk that is `cut` cannot be checked. No chunk follows one that is not `whole`. */
  readonly condition: 'whole' | 'cut' | 'damaged';
}

/** Whether bytes start as a trace of any version does. The first eight are enough. */
export function isTrace(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, index) => bytes[index] === byte);
}

export function preamble(): Uint8Array {
  return Uint8Array.of(...SIGNATURE, TRACE_VERSION & 0xff, TRACE_VERSION >> 8);
}

export function frame(kind: number, payload: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(FRAME_BYTES + payload.length);
  const view = new DataView(bytes.buffer);
  view.setUint8(0, kind);
  view.setUint32(1, payload.length, true);
  // The length again, inverted, tells a damaged length from a file that was cut off.
  view.setUint32(5, ~payload.length, true);
  view.setInt32(9, checksum(kind, payload), true);
  bytes.set(payload, FRAME_BYTES);
  return bytes;
}

/** Refuses what is not a trace that this release can read. */
export function checkPreamble(bytes: Uint8Array): void {
  if (bytes.length === 0) throw new InputError('The file is empty, so it is not a trace.');
  if (!SIGNATURE.every((byte, index) => index >= bytes.length || bytes[index] === byte)) {
    throw new InputError(
      'This is not a trace: it does not start as an .rtrace file does. Make one with "rtos run FILE --trace OUT.rtrace".',
    );
  }
  if (bytes.length < PREAMBLE_BYTES) return;
  const version = viewOf(bytes).getUint16(SIGNATURE.length, true);
  if (version === 0) throw new InputError('The trace is damaged: it claims to be of format version 0.');
  if (version > TRACE_VERSION) {
    throw new InputError(
      `The trace is of format version ${version}, and this release reads up to version ${TRACE_VERSION}. Open it with a newer release.`,
    );
  }
}

export function* chunksIn(bytes: Uint8Array): Generator<Chunk, void> {
  const view = viewOf(bytes);
  for (let offset = PREAMBLE_BYTES; offset + FRAME_BYTES <= bytes.length;) {
    const kind = view.getUint8(offset);
    const length = view.getUint32(offset + 1, true);
    const payload = bytes.subarray(offset + FRAME_BYTES, offset + FRAME_BYTES + length);
    const cut = payload.length < length;
    const sound =
      view.getInt32(offset + 5, true) === ~length &&
      (cut || view.getInt32(offset + 9, true) === checksum(kind, payload));
    yield { offset, kind, payload, condition: !sound ? 'damaged' : cut ? 'cut' : 'whole' };
    if (!sound) return;
    offset += FRAME_BYTES + length;
  }
}

/** Where in the file a chunk ends. */
export function endOf({ offset, payload }: Chunk): number {
  return offset + FRAME_BYTES + payload.length;
}

function checksum(kind: number, payload: Uint8Array): number {
  return CRC32.buf(payload, CRC32.buf([kind]));
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
