import { isInputError } from '@rtos/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventsOf, tour } from '../../../tooling/test/traces';
import { CHUNK_KINDS, chunksIn, frame, preamble } from './format/chunks';
import { encodeTrace, isTrace, readTrace } from './index';

const events = eventsOf(tour);
const bytes = encodeTrace(events);
const [header, body, end] = [...chunksIn(bytes)];
const fileOf = (...chunks) =>
  Buffer.concat([preamble(), ...chunks.map(({ kind, payload }) => frame(kind, Uint8Array.from(payload)))]);
const eventChunk = (payload) => ({ kind: CHUNK_KINDS.events, payload });

/** Nothing if it is refused, which only an `InputError` may do. */
function tryToRead(file) {
  try {
    return readTrace(file);
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
}

describe('a file that is cut off', () => {
  it('opens up to the last whole event, and says so', () => {
    const lengths = new Set();
    for (let length = 0; length < bytes.length; length++) {
      const trace = tryToRead(bytes.subarray(0, length));
      if (!trace) expect(lengths.size).toBe(0);
      else if (!lengths.has(trace.length))
        expect(trace.event(trace.length - 1)).toEqual(events[trace.length - 1]);
      if (trace) expect(trace.problem.kind).toBe('cut');
      if (trace) lengths.add(trace.length);
    }
    expect(lengths.size).toBe(events.length);
    expect(readTrace(bytes.subarray(0, -1)).problem.message).toBe(
      `The trace is cut off. Its first ${events.length} events were read.`,
    );
  });

  it.each([3, 9, 12, 60])('is refused as cut off when only %i bytes are left', (length) => {
    expect(() => readTrace(bytes.subarray(0, length))).toThrow(
      'The trace is cut off. No event of it can be read.',
    );
  });
});

describe('a file that is something else', () => {
  it('is refused by what it is', () => {
    expect(() => readTrace(new Uint8Array())).toThrow(/empty/);
    expect(() => readTrace(Buffer.from('functions: {}'))).toThrow(/not a trace/);
    expect(() => readTrace(bytes.with(8, 3))).toThrow(
      /format version 3, and this release reads up to version 2/,
    );
    expect([bytes, bytes.with(8, 3), bytes.subarray(1), new Uint8Array()].map(isTrace)).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });
});

describe('a damaged file', () => {
  it('never passes for sound or cut off, whichever bit has changed', () => {
    for (let offset = 0; offset < bytes.length; offset++) {
      const trace = tryToRead(bytes.with(offset, bytes[offset] ^ (1 << (offset % 8))));
      if (trace) expect(trace.problem.kind).toBe('damaged');
    }
  });

  it('opens up to the chunk that is damaged', () => {
    const long = encodeTrace([
      events[0],
      ...Array.from({ length: 10_000 }, (_, at) => ({ type: 'switchRequested', at })),
    ]);
    const { offset } = [...chunksIn(long)][3];
    expect(readTrace(long.with(offset + 20, 0xee)).problem.message).toBe(
      `The trace is damaged from byte ${offset}: a chunk fails its check. Its first 8192 events were read.`,
    );
  });

  it.each([
    ['time runs backwards', [header, body, eventChunk([1]), end]],
    ['one "reset" event', [header, body, body, end]],
    ['of no known type', [header, body, eventChunk([0x3e]), end]],
    ['of no known kind', [header, body, header, end]],
    ['counts other events', [header, body, { ...end, payload: [1] }]],
    ['more follows its end', [header, body, end, end]],
    ['too large', [header, body, eventChunk([0x81, ...Array(2000).fill(0x80)])]],
    ['holds too much', [header, body, eventChunk([0x81, 0xff, 0xff, 0x7f, ...Array(5000).fill(1)])]],
  ])('says that %s', (words, chunks) => {
    expect(readTrace(fileOf(...chunks)).problem).toEqual({
      kind: 'damaged',
      message: expect.stringContaining(words),
    });
  });

  it('is refused when its settings are impossible', () => {
    const reset = { ...events[0], settings: { ...events[0].settings, maxPriorities: 4e9 } };
    expect(() => readTrace(encodeTrace([reset]))).toThrow(/configMAX_PRIORITIES is 4000000000/);
  });

  it('never crashes the reader, even with checksums that fit', () => {
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat(body.payload.length - 1)), fc.nat(255)), {
      minLength: 1,
      maxLength: 6,
    });
    fc.assert(
      fc.property(edits, (changes) => {
        const payload = changes.reduce((edited, [offset, byte]) => edited.with(offset, byte), body.payload);
        const trace = tryToRead(fileOf(header, eventChunk(payload), end));
        if (!trace) return;
        expect([...trace.events()]).toHaveLength(trace.length);
        expect(trace.stateAt(trace.end).at).toBe(trace.end);
      }),
      { numRuns: 1000 },
    );
  });
});

it('opens no more events than it may', () => {
  expect(readTrace(bytes, { maxEvents: 50 })).toMatchObject({ length: 50, problem: { kind: 'too-long' } });
  expect(readTrace(bytes, { maxEvents: events.length }).problem).toBeUndefined();
});
