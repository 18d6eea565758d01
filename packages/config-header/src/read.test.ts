import { describe, expect, it } from 'vitest';
import { read, sample } from '../fixtures/read';
import { readConfigHeader } from './index';

describe.each(Object.entries(JSON.parse(sample('expected.json').toString())))('%s', (name, expected) => {
  const header = readConfigHeader(sample(name));
  const text = sample(name).toString('latin1').replace('\xef\xbb\xbf', '');

  it('gives the values that GCC gave', () => expect(header.values).toMatchObject(expected));

  it.each([
    ['UTF-16 LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE without a mark', Buffer.from(text, 'utf16le').swap16()],
    ['CR line ends', Buffer.from(text.replace(/\r?\n/g, '\r'))],
  ])('gives the same as %s', (_, bytes) => expect(readConfigHeader(bytes)).toEqual(header));
});

describe('unresolved settings', () => {
  it('are listed with their line and the option that supplies them', () => {
    expect(readConfigHeader(sample('generated.h')).unresolved).toEqual([
      {
        name: 'configCPU_CLOCK_HZ',
        reason: 'SystemCoreClock is not a known constant; -D SystemCoreClock=VALUE supplies it',
        missing: ['SystemCoreClock'],
        expansion: '( SystemCoreClock )',
        file: 'FreeRTOSConfig.h',
        line: 14,
      },
    ]);
  });

  it.each([
    ['A * B', 'A, B are not known constants; -D A=VALUE -D B=VALUE supplies them'],
    [
      'CLOCK_GetFreq(kCore) / 2',
      'it calls CLOCK_GetFreq(), which is not a known macro; -D configCPU_CLOCK_HZ=VALUE',
    ],
    ['clocks[0].hz', 'it reads clocks at run time'],
    ['(size_t) (&_end - &_start)', 'only the linker knows'],
    ['*(volatile uint32_t *) 0x40000000', 'it reads memory'],
    ['(uint32_t) ((uint32_t *) 16 + 1)', 'it calculates with a pointer'],
    ['(hertz_t) 5', 'it casts to hertz_t'],
    ['sizeof(heap)', 'the size of something that is not known'],
    ['1 / 0', 'it divides by zero'],
    ['1 << -1', 'negative count'],
    ['1.5 % 2', '% needs whole numbers'],
    ['72MHz', '72MHz is not a number in C'],
    ['08', '08 is not a number in C'],
    ['1e999', 'it is too large'],
    ['1000;', '";" is out of place'],
    ['(1', 'it ends too early'],
    ['', 'it is defined as nothing'],
    ['configCPU_CLOCK_HZ + 1', 'in terms of itself'],
    ['constructor', 'constructor is not a known constant'],
    ['process.exit(1)', 'it reads process at run time'],
  ])('explains %s', (body, reason) => {
    const header = read(`#define configCPU_CLOCK_HZ ${body}`);
    expect(header.values).toEqual({});
    expect(header.unresolved[0].reason).toContain(reason);
  });

  it('do not include types, texts and code', () => {
    const header = read(`#define configSTACK_DEPTH_TYPE uint16_t
      #define configBANNER "hello"
      #define configPRE_SLEEP_PROCESSING PreSleep
      #define configASSERT(x) if (!(x)) for (;;);`);
    expect([header.values, header.unresolved]).toEqual([{}, []]);
    expect(header.definitions.configSTACK_DEPTH_TYPE).toMatchObject({ text: 'uint16_t', line: 1 });
  });
});

describe('defines', () => {
  it('supply names, steer conditionals and may have parameters', () => {
    const header = read('extern int Hz;\n#if REV > 1\n#define configA KB(Hz)\n#endif', {
      defines: { Hz: 3, REV: '2', 'KB(n)': 'n * 1024' },
    });
    expect(header.values).toEqual({ configA: 3072 });
  });

  it('stand in for a definition that has no value, also where another setting uses it', () => {
    const header = read('#define configA Clock()\n#define configB configA / 2', { defines: { configA: 8 } });
    expect(header).toMatchObject({ values: { configA: 8, configB: 4 }, unresolved: [], warnings: [] });
  });

  it('lose to a value in the header, as in GCC, and say so', () => {
    const header = read('#define configA 1', { defines: { configA: 8 } });
    expect(header.values).toEqual({ configA: 1 });
    expect(header.warnings[0].message).toContain('-D configA has no effect');
  });

  it.each(['', '1x', 'a b', 'f(1)'])('refuse the name "%s"', (name) => {
    expect(() => read('', { defines: { [name]: 1 } })).toThrow('-D NAME=VALUE');
  });
});
