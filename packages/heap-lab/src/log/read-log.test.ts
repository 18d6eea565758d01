import { isInputError } from '@rtos/core';
import { heap2 } from '@rtos/heap-2';
import { heap4 } from '@rtos/heap-4';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { storyOf, tableOf } from '../../fixtures/logs';
import { replayLog } from '../replay/replay';
import { readAllocationLog } from './read-log';

const summaryOf = (input, options?) => readAllocationLog(input, options).summary;

it('reports what does not pair up, and goes on', () => {
  const text = tableOf([['a', 10], 'x', ['a', 20], ['b', 30], 'b', 'b', 'NULL', ['c', 5]]);
  expect(storyOf(text)).toBe('+10 -1 +20 +30 -3 +5');
  expect(summaryOf(text)).toMatchObject({
    unknownFrees: {
      count: 2,
      first: [
        { line: 3, id: 'x' },
        { line: 7, id: 'b' },
      ],
    },
    reusedIds: { count: 1, first: [{ line: 4, id: 'a' }] },
    neverFreed: {
      count: 2,
      bytes: 25,
      first: [
        { line: 4, id: 'a', size: 20 },
        { line: 9, id: 'c', size: 5 },
      ],
    },
  });
});

describe('sizes', () => {
  const BLOCKS = 'malloc 0x20000008 64\nmalloc 0x20000048 24';

  it.each([
    [BLOCKS, 'block', '+56 +16'],
    ['malloc 0x20000008 64\nmalloc 0x20000050 24', 'requested', '+64 +24'],
    ['malloc 0x20000008 64\nmalloc 0x20000400 21', 'requested', '+64 +21'],
    ['op,id,size\nmalloc,0x20000008,64\nmalloc,0x20000048,24', 'requested', '+64 +24'],
  ])('reads those of %j as %s', (text, reading, story) => {
    expect([summaryOf(text).sizes.reading, storyOf(text)]).toEqual([reading, story]);
  });

  it('lets the user choose', () => {
    expect(storyOf(BLOCKS, { sizes: 'requested' })).toBe('+64 +24');
    expect(storyOf('malloc,a,64', { sizes: 'block' })).toBe('+56');
  });

  it.each([heap2, heap4])(
    "gives the device's own free size from what its traceMALLOC printed (%#)",
    (scheme) => {
      const device = scheme({ size: 4096 }).create();
      const print = (size) => {
        const address = device.allocate(size);
        return `malloc 0x${address.toString(16)} ${device.blockOf(address).size}`;
      };
      const log = readAllocationLog([1, 13, 100, 64, 999].map(print).join('\n'));
      expect(replayLog(log, scheme(), { totalSize: 4096 }).freeBytes).toBe(device.freeBytes);
    },
  );
});

describe('however it was saved', () => {
  const TEXT = 'Größe\nop;id;size\nmalloc;ä;100\nmalloc;b;7\nfree;ä;\n';

  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(TEXT, 'latin1')],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['a byte at a time', Array.from(Buffer.from(TEXT), (byte) => Uint8Array.of(byte))],
  ])('reads %s', (_, input) => {
    expect(readAllocationLog(input)).toEqual(readAllocationLog(TEXT));
  });
});

describe('refusals', () => {
  it.each([
    ['', 'is empty', undefined],
    ['hello\nworld', 'No allocation was found in 2 lines', undefined],
    ['op,id,size\nmalloc,a,x', 'the size "x"', 2],
    ['malloc 0x0 0', 'gave NULL', undefined],
    [`malloc,a,1\nmalloc,${'b'.repeat(257)},1`, 'limit of 256', 2],
    [Uint8Array.of(0x1f, 0x8b, 8, 0), 'gzip', undefined],
  ])('names the cause and the place (%#)', (input, message, line) => {
    expect(() => readAllocationLog(input, { path: 'a.log' })).toThrow(
      expect.objectContaining({ message: expect.stringContaining(message), source: { file: 'a.log', line } }),
    );
  });

  it('stops reading at a line without end', () => {
    function* endless() {
      for (;;) yield new Uint8Array(4096).fill(97);
    }
    expect(() => readAllocationLog(endless())).toThrow('longer than the limit');
  });

  it.each([' ', '"', 'malloc ', '0', ',size', '#m:0', '\x1b[', '\x1b]', '+ 0x'])(
    'gets through a long run of %j',
    (piece) => {
      const run = piece.repeat(200_000 / piece.length);
      expect(summaryOf(`malloc 0x20000008 100\n${run}x\nmalloc ${run}x`).allocations).toBeGreaterThan(0);
    },
  );
});

it('keeps a slot for each live block, not for each line', () => {
  function* chunks() {
    for (let index = 1; index <= 10_000; index++)
      yield Buffer.from(`malloc 0x${index}0 10\nfree 0x${index}0\n`);
  }
  const { summary, operations } = readAllocationLog(chunks());
  expect([summary.lines.used, operations.slotCount]).toEqual([20_000, 1]);
});

it('either reads a damaged log into something that plays, or refuses it in words', () => {
  const samples = fc.constantFrom(
    'op,id,size\n"malloc",a,100\nrealloc,a,200\nfree,a,\n',
    '= Start\n@ a:[0x1] + 0x10 0x64\n@ a:[0x1] < 0x10\n@ a:[0x1] > 0x90 0xc8\n@ a:[0x1] - 0x90\n',
    '#m:0x20;0x6-50\n#c:0x80;0x6-4;25\n#r:0xf0;0x6-0x20;70\n#f:0x0;0x6-0x80\n',
    '\x1b[32m[1.5] malloc 0x20001a40 64\x1b[0m\ncalloc(4, 8) = 0x20001b00\n=free= 0x20001a40, 64\n',
  );
  const insertion = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom('9'.repeat(39), '"', '\n', '-', ';', '0x', 'e99').map((text) => Buffer.from(text)),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), insertion), { maxLength: 6 });
  fc.assert(
    fc.property(samples, edits, (sample, damage) => {
      const bytes = [...Buffer.from(sample.repeat(2))];
      for (const [at, cut, inserted] of damage) bytes.splice(at % bytes.length, cut, ...inserted);
      try {
        const log = readAllocationLog(Uint8Array.from(bytes));
        expect(log.summary.allocations - log.summary.frees).toBe(log.summary.neverFreed.count);
        expect(replayLog(log, heap4(), { totalSize: 1024 }).peakUsedBytes).toBeLessThan(1024);
      } catch (error) {
        if (!isInputError(error)) throw error;
      }
    }),
    { numRuns: 1500 },
  );
});
