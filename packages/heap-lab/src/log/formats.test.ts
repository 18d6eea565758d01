import { describe, expect, it } from 'vitest';
import { storyOf } from '../../fixtures/logs';
import { readAllocationLog } from './read-log';

const STORY = '+100 +1024 -1';

describe('tables', () => {
  it.each([
    'op,id,size\nmalloc,a,100\nmalloc,b,1024\nfree,a,',
    'malloc,0,100\nmalloc,1,1024\nfree,0',
    'Heap log, board 7\n\nOperation;Block ID;Size (bytes)\nALLOC;a;100,0\n;;\nALLOC;b;1.024\nFREE;a;',
    'sep=|\n# op|id|size\n+|a|0x64\n+|b|1K\n-|a|100',
    'time\tsize\tptr\tevent\n0.1\t100\t0x00AB\tpvPortMalloc\n0.2\t1024\t0xcd\tpvPortMalloc\n0.3\t\t0xab\tvPortFree',
    '"op","id","size","note"\n"new","a","100","x, ""y"""\n"new","b","1,024",""\n"delete","a","",""',
    'op, id, size\n m , a , 100 B\n m , "b" , 1 024\n f , a',
    'op   id  size\nalloc  a  100\nalloc  b  1024\nfree  a',
    'a 0 100\na 1 1024\nf 0',
    'id,op,address,bytes\n1,malloc,0x10,100\n2,malloc,0x90,1024\n3,free,0x10,',
    'op,id,size\nmalloc,a,100\nop,id,size\nmalloc,b,1024\nfree,a,\nTotal,,1124',
  ])('reads %j', (text) => {
    expect(storyOf(text)).toBe(STORY);
    expect(readAllocationLog(text).summary).toMatchObject({ format: 'csv', damagedLines: { count: 0 } });
  });

  it.each([
    ['malloc,b,lots', 'the size "lots"'],
    ['malloc,b,-5', 'the size "-5"'],
    ['malloc,b,1.5', 'the size "1.5"'],
    ['malloc,b,64.000', 'the size "64.000"'],
    ['malloc,b,1,024', 'more cells'],
    ['malloc,b,', 'no size'],
    ['malloc,,5', 'no id'],
    ['mallok,b,5', '"mallok" is not an operation'],
  ])('reports the row %j and does not guess', (row, reason) => {
    const { summary } = readAllocationLog(`op,id,size\nmalloc,a,1\n${row}`);
    expect(summary.damagedLines.first).toEqual([{ line: 3, reason: expect.stringContaining(reason) }]);
    expect(summary.lines).toEqual({ used: 2, skipped: 1 });
  });

  it('reads grouped digits, and does not let a damaged row pass as a print', () => {
    expect(storyOf('op;id;size\nmalloc;a;1.000\nｍａｌｌｏｃ;b;１２')).toBe('+1000 +12');
    expect(storyOf('> malloc 0x20000008 1,025')).toBe('+1025');
    const { summary } = readAllocationLog('op,ptr,size\nmalloc,0x10,5\nmalloc,0x20,7 or so');
    expect(summary).toMatchObject({ format: 'csv', allocations: 1, damagedLines: { count: 1 } });
  });

  it('resizes by allocating before it frees', () => {
    expect(storyOf('malloc,a,10\nrealloc,a,20\nfree,a')).toBe('+10 +20 -1 -2');
  });
});

describe('prints', () => {
  it.each([
    ['malloc 0x20001a40 100', 'free 0x20001a40'],
    ['=malloc= 0x20001a40, 100', '=free= 0x20001a40, 100'],
    [
      '[12:00:01.250] \x1b[32mI (345) heap: malloc 0x20001A40 100\x1b[0m',
      '\x1b[31m12:00:02 -> FREE: 0x20001a40\x1b[0m',
    ],
    ['pvPortMalloc(100) = 0x20001a40', 'vPortFree(0x20001a40)'],
    ['malloc(0x64) -> 0x20001a40', 'free->0x20001a40'],
    ['traceMALLOC: addr=20001a40 size=100', 'traceFREE: addr=20001a40 size=100'],
    ['Allocated 100 bytes at 0x20001a40 in task 3', 'Freed 100 bytes at 0x20001a40'],
    ['[alloc] heap_malloc size: 0x64 ptr: 0x20001a40', '[alloc] heap_free ptr: 0x20001a40'],
    ['malloc 536877632 100', 'free 0x20001a40'],
    ['malloc-0x20001a40-100', 'free-0x20001a40'],
    ['calloc(4, 25) = 0x20001a40', 'free 0x20001a40'],
    ['12.5 malloc,0x20001a40,100', '13.5 free,0x20001a40'],
  ])('reads %j', (allocation, free) => {
    expect(storyOf(`boot\n${allocation}\nok\n${free}`)).toBe('+100 -1');
  });

  it('passes over prose that mentions the heap', () => {
    const prose = [
      'Free heap: 0x1200',
      'free heap 1200',
      'heap free: 0x3000 bytes',
      'malloc failed',
      'FreeRTOS 0x0b03',
      'free: 0',
      'alloc 3 of 5',
    ];
    const { summary } = readAllocationLog([...prose, 'malloc 0x20001a40 100'].join('\n'));
    expect(summary).toMatchObject({
      format: 'prints',
      lines: { used: 1, skipped: 7 },
      unknownFrees: { count: 0 },
      damagedLines: { count: 0 },
    });
  });

  it.each(['0x0 0', '(nil) 0', '0 0', '00000000 0', '0x00000000 0', 'NULL 0'])(
    'takes "malloc %s" as a failure',
    (rest) => {
      const { summary } = readAllocationLog(`> malloc 0x20001a40 64\n> malloc ${rest}`);
      expect(summary).toMatchObject({ allocations: 1, failedOnDevice: { first: [{ line: 2, size: 0 }] } });
    },
  );
});

it('reads mtrace, with its reallocs and failures', () => {
  const text = `= Start
@ ./demo:[0x4005f6] + 0x1c9a450 0x64
@ /lib/libc.so.6:(__strdup+0x1a)[0x7f01] + 0x1c9a4c0 0
@ ./demo:[0x400610] < 0x1c9a450
@ ./demo:[0x400610] > 0x1c9a450 0xc8
@ ./demo:[0x400620] ! 0x1c9a450 0x7fffffff
@ ./demo:[0x400630] + (nil) 0x7fffffff
- 0x1c9a450
= End`;
  expect(storyOf(text)).toBe('+100 +0 +200 -1 -3');
  expect(readAllocationLog(text).summary).toMatchObject({
    format: 'mtrace',
    lines: { used: 9, skipped: 0 },
    failedOnDevice: { count: 2 },
  });
});

it("reads Mbed's trace, and leaves out a second record of the same calls", () => {
  const text = `[0.1] #m:0x20003240;0x600d-50
malloc 0x20003240 50
#c:20003300;600d-4;25
#r:0x20003400;0x602f-0x20003240;70
#f:0x0;0x602f-0x20003300
#f:0x0;0x602f-0x0
#m:0x2000`;
  expect(storyOf(text)).toBe('+50 +100 +70 -1 -2');
  expect(readAllocationLog(text).summary).toMatchObject({
    format: 'mbed',
    lines: { used: 5, skipped: 2 },
    damagedLines: { count: 1 },
  });
});

describe('patterns', () => {
  it('reads one pattern with an op, or one for each kind of line', () => {
    expect(
      storyOf('<M a 100>\n<M b 1024>\n<F a>', {
        patterns: [String.raw`<(?<op>\w) (?<id>\w+) ?(?<size>\d+)?>`],
      }),
    ).toBe(STORY);
    const patterns = [String.raw`take (?<size>\d+) as (?<id>\w+)`, String.raw`give (?P<id>\w+)`];
    expect(storyOf('take 100 as a\ntake 1024 as b\ngive a', { patterns })).toBe(STORY);
  });

  it.each([
    ['(', 'not a regular expression'],
    [String.raw`(\w+)`, 'no group named id'],
    [String.raw`(?<id>\w+) (?<sise>\d+)`, 'a group named sise'],
    ['a'.repeat(1001), 'limit of 1,000'],
  ])('refuses a bad pattern (%#)', (pattern, message) => {
    expect(() => readAllocationLog('x', { patterns: [pattern] })).toThrow(message);
  });

  it('is not hung by a pattern that would backtrack for ever', () => {
    expect(() => readAllocationLog(`${'a'.repeat(5000)}!`, { patterns: ['^(?<id>(a+)+)$'] })).toThrow(
      'No allocation',
    );
  });
});
