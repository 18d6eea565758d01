import { heap4 } from '@rtos/heap-4';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { storyOf } from '../../fixtures/logs';
import { readAllocationLog } from './read-log';

const read = (lines, options = {}) => storyOf(lines.join('\n'), { sizes: 'requested', ...options });
const summaryOf = (lines, options = {}) => readAllocationLog(lines.join('\n'), options).summary;
const hex = (value, digits = 0) => value.toString(16).padStart(digits, '0');

describe("a real heap's story is read back", () => {
  const SHAPES = {
    'hexadecimal sizes': [(a, s) => `malloc ${hex(a)} size ${hex(s)}`, (a) => `free ${hex(a)}`],
    'padded hexadecimal': [(a, s) => `malloc ${hex(a, 8)} ${hex(s, 8)}`, (a) => `free ${hex(a, 8)}`],
    'hexadecimal in a table': [(a, s) => `malloc,0x${hex(a)},${hex(s)}`, (a) => `free,0x${hex(a)},`],
    'what is left, after': [
      (a, s, left) => `malloc 0x${hex(a)} ${s} (${left} bytes free)`,
      (a, _, left) => `free 0x${hex(a)} (${left} bytes free)`,
    ],
    'what is left, before': [(a, s, left) => `malloc 0x${hex(a)} ${left} ${s}`, (a) => `free 0x${hex(a)}`],
    'what is left, labelled': [
      (a, s, left) => `malloc 0x${hex(a)} free=${left} ${s}`,
      (a) => `free 0x${hex(a)}`,
    ],
    'the size first': [(a, s) => `malloc ${s} 0x${hex(a)}`, (a, s) => `free ${s} 0x${hex(a)}`],
    'the size first, with commas': [(a, s) => `malloc,${s},0x${hex(a)}`, (a, s) => `free,${s},0x${hex(a)}`],
    'the size first, in hexadecimal': [(a, s) => `malloc 0x${hex(s)} 0x${hex(a)}`, (a) => `free 0x${hex(a)}`],
    'the caller first': [
      (a, s) => `malloc 0x08001234 0x${hex(a)} ${s}`,
      (a) => `free 0x08001300 0x${hex(a)}`,
    ],
    '16-bit addresses': [(a, s) => `malloc ${hex(a & 0xffff, 4)} ${s}`, (a) => `free ${hex(a & 0xffff, 4)}`],
    '16-bit addresses, last': [
      (a, s) => `malloc ${s} ${hex(a & 0xffff, 4)}`,
      (a) => `free ${hex(a & 0xffff, 4)}`,
    ],
    'a free with no size': [
      (a, s) => `mem: Allocated ${s} bytes @ 0x${hex(a)}`,
      (a) => `mem: Freed bytes @ 0x${hex(a)}`,
    ],
    'a hook with a prefix': [
      (a, s) => `vTraceMALLOC: 0x${hex(a)}, ${s}`,
      (a, s) => `vTraceFREE: 0x${hex(a)}, ${s}`,
    ],
    'a hook with a suffix': [(a, s) => `malloc_hook 0x${hex(a)} ${s}`, (a) => `free_hook 0x${hex(a)}`],
    'an unfinished line before': [
      (a, s) => `Joining networkmalloc 0x${hex(a)} ${s}`,
      (a) => `donefree 0x${hex(a)}`,
    ],
    'a task between': [(a, s) => `malloc [net] 0x${hex(a)} ${s}`, (a) => `free [net] 0x${hex(a)}`],
    'the address before the verb': [(a, s) => `0x${hex(a)} = malloc(${s})`, (a) => `0x${hex(a)} freed`],
    'the size before the verb': [
      (a, s) => `[12] ${s} bytes allocated at 0x${hex(a)}`,
      (a) => `[13] released 0x${hex(a)}`,
    ],
    letters: [(a, s) => `1.5 M 0x${hex(a)} ${s}`, (a) => `1.6 F 0x${hex(a)}`],
  };

  it.each(Object.entries(SHAPES))('from prints with %s', (_, [allocated, freed]) => {
    const sizes = fc.array(fc.integer({ min: 17, max: 700 }), { minLength: 6, maxLength: 12 });
    fc.assert(
      fc.property(sizes, (sizes) => {
        const heap = heap4({ size: 20_000, address: 0x2000_0200 }).create();
        const addresses = [];
        const lines = sizes.map((size, index) =>
          allocated((addresses[index] = heap.allocate(size)), size, heap.freeBytes),
        );
        lines.push(freed(addresses[1], sizes[1], heap.freeBytes));
        expect(read(lines)).toBe(`${sizes.map((size) => `+${size}`).join(' ')} -2`);
      }),
      { numRuns: 15 },
    );
  });
});

describe('sizes whose digits could be either', () => {
  const CLOSE = ['malloc 20000410 size 40', 'malloc 20000450 size 100', 'malloc 20000550 size 28'];
  const APART = ['malloc 20001000 size 40', 'malloc 20003000 size 100', 'malloc 20005000 size 28'];

  it('are read in the base that fits the addresses, and the summary says which', () => {
    expect([read(CLOSE), summaryOf(CLOSE).reading]).toEqual(['+64 +256 +40', 'sizes in hexadecimal']);
  });

  it('are asked about when both fit, and then read as told', () => {
    expect(() => read(APART)).toThrow(
      /decimal \(168 bytes in all\).*hexadecimal \(360 bytes in all\).*--base/,
    );
    expect([read(APART, { base: 10 }), read(APART, { base: 16 })]).toEqual(['+40 +100 +28', '+64 +256 +40']);
  });

  it('follow the name of their column', () => {
    expect(read(['op,id,size (hex)', 'malloc,a,40'])).toBe('+64');
  });
});

it('asks which number is the size when nothing tells', () => {
  expect(() => read(['malloc 0x20001000 48 3', 'malloc 0x20003000 200 7'])).toThrow(
    /second number.*--pattern/,
  );
});

it('reads every operation of a line that has lost its end', () => {
  expect(read(['malloc 0x20000008 72malloc 0x20000058 20free 0x20000008'])).toBe('+72 +20 -1');
  expect(read(['#m:0x20;0x6-50#f:0x0;0x6-0x20'])).toBe('+50 -1');
});

it.each([
  ['malloc 0x20000008 72', 'ee 0x20000008'],
  ['malloc 0x20000008 72', 'lloc 0x20000058 20'],
  ['malloc 0x20000008 72', 'drop 0x20000008'],
  ['malloc 0x20000008 72', 'malloc 20'],
  ['malloc 0x20000008 72', 'malloc failed in 0x08001234, 40 bytes'],
  ['malloc,a,72', 'donefree,a'],
  ['@ a:[0x1] + 0x10 0x64', '@ a:[0x1] -'],
])('after %j, reports %j as unread', (...lines) => {
  expect(summaryOf(lines)).toMatchObject({ allocations: 1, damagedLines: { first: [{ line: 2 }] } });
});

it('reports an operation that no pattern matches', () => {
  const patterns = [String.raw`malloc (?<id>\w+) (?<size>\d+)`];
  expect(summaryOf(['malloc 0x20000008 72', 'free 0x20000008'], { patterns }).damagedLines.count).toBe(1);
});

describe('ESP-IDF', () => {
  const record = (size, address, count) =>
    `${size} bytes (@ 0x${hex(address)}, Internal) allocated CPU 0 ccount 0x${count}0 caller 0x400d276d:0x400d27c1`.padStart(
      90,
    );
  const START = '====== Heap Trace: 3 records (100 capacity) ======';
  const FREED = 'freed by 0x400d2790:0x400d27c1';

  it('frees a block of a dump as late as can be', () => {
    const lines = [
      START,
      record(120, 0x3fca1000, 1),
      FREED,
      record(44, 0x3fca1080, 2),
      FREED,
      record(60, 0x3fca1010, 3),
    ];
    expect(read(lines)).toBe('+120 +44 -1 +60 -2');
    expect(summaryOf(lines)).toMatchObject({ format: 'esp-idf', lines: { used: 6, skipped: 0 } });
  });

  it('counts a block once, however many dumps list it, and frees one that a later dump lacks', () => {
    const [a, b, c] = [record(120, 0x3fca1000, 1), record(44, 0x3fca1080, 2), record(60, 0x3fca1100, 3)];
    expect(read([START, a, b, START, a, c])).toBe('+120 +44 +60 -2');
  });

  it('says when records are missing', () => {
    const lines = [
      '32 bytes (@ 0x3ffaf214) allocated CPU 0',
      '(NB: Buffer has overflowed, so trace data is incomplete.)',
    ];
    expect(summaryOf(lines).damagedLines.first[0].reason).toContain('overflowed');
  });

  it("reads the host tool's text, without the leaks that its report repeats", () => {
    const leak = '[0.2] HEAP: Allocated 2 bytes @ 0x3ffaffe0 from task "alloc" on core 0 by:';
    const lines = [
      '[0.1] HEAP: Allocated 1 bytes @ 0x3ffaffd8 from task "alloc" on core 0 by:',
      leak,
      '[0.3] HEAP: Freed bytes @ 0x3ffaffd8 from task "free" on core 0 by:',
      '=============== HEAP TRACE REPORT ===============',
      leak,
    ];
    expect(read(lines)).toBe('+1 +2 -1');
  });
});
