import { describe, expect, it } from 'vitest';
import { read } from '../../fixtures/read';
import { readConfigHeader } from '../index';

describe('macros', () => {
  it.each([
    ['#define F(a) a * 2', 'F(1 + x)', '1 + x * 2'],
    ['#define F (a) a', 'F(1)', '(a) a(1)'],
    ['#define F(a) a', 'F + F (x)', 'F + x'],
    ['#define A B\n#define B A', 'A B', 'A B'],
    ['#define F(a) a * G\n#define G(a) F(a)', 'F(2)(9)', '2 * 9 * G'],
    [
      '#define N 4\n#define J(a, b) a##b\n#define K(a, b) J(a, b)',
      'J(x, N) K(x, N) J(, y) J(z,)',
      'xN x4 y z',
    ],
    ['#define S(a) #a', 'x S( a  "b" )', 'x "a \\"b\\""'],
    ['#define V(a, ...) a(__VA_ARGS__)', 'V(f, 1, (2, 3)) V(g)', 'f(1, (2, 3)) g()'],
    ['#define V(a, rest...) f(a, ## rest)', 'V(1) V(1, 2)', 'f(1) f(1, 2)'],
    ['#define V(...) x __VA_OPT__(+ 1)', 'V() V(a)', 'x x + 1'],
    ['#define A x\n#pragma push_macro("A")\n#undef A\n#pragma pop_macro("A")', 'A', 'x'],
  ])('%j expands %s', (before, body, expansion) => {
    expect(read(`${before}\n#define configX ${body}`).unresolved[0].expansion).toBe(expansion);
  });
});

describe('conditionals', () => {
  const holds = (condition) =>
    read(`#define ON 1\n#define HAS defined(ON)\n#if ${condition}\n#define configX 1\n#endif`).values
      .configX === 1;

  it.each([
    'defined ON && !defined(OFF)',
    'HAS',
    'OFF == 0',
    '0xffffffff + 1 > 0xffffffff',
    '-1 > 0u',
    "-'a' > 0",
    '1 || 1 / 0',
    '!pdTRUE && !true',
    '__GNUC__ >= 4 && __ARM_ARCH == 7 && !defined __ICCARM__ && !defined __cplusplus',
    'defined __has_include && __has_include(<stdint.h>) && !__has_include("board.h")',
  ])('takes #if %s', (condition) => {
    expect([holds(condition), holds(`!(${condition})`)]).toEqual([true, false]);
  });

  it('takes one branch, and reads nothing in the others', () => {
    const header = read(`#ifdef A
      it's not C
      #if 1 +
      #else
      #error no
      #endif
      #elifndef A
      #define configX 2
      #elif 1 / 0
      #else
      #define configX 3
      #endif`);
    expect([header.values, header.warnings]).toEqual([{ configX: 2 }, []]);
  });
});

describe('lines', () => {
  it.each([
    '#def\\\nine config\\  \nX 12',
    '/* a\n */ # /* b */ define configX /* c\n d */ 12 // e',
    '/\\\n* a *\\\n/ #define configX 12',
    'char *s = "/*", q = \'"\';\n#define configX 12',
    "#if 0\ndon't /* open\n#endif\n#define configX 12",
    '// /*\n#define\u00a0configX\u300012\0',
  ])('reads %j', (text) => expect(read(text)).toMatchObject({ values: { configX: 12 }, warnings: [] }));

  it('loses the line after a Shift-JIS comment that ends in a backslash byte, as GCC does, and says so', () => {
    const header = readConfigHeader(
      Buffer.from('#define configA 1 // \x94\x5c\r\n#define configB 2', 'latin1'),
    );
    expect(header.values).toEqual({ configA: 1 });
    expect(header.warnings).toMatchObject([{ code: 'continued-comment', line: 1 }]);
  });
});

it.each([
  ['#include "chip.h"', 'missing-include', 'chip.h was not found'],
  ['#include DEVICE_HEADER', 'missing-include', 'DEVICE_HEADER is not defined'],
  ["#error can't build", 'error-directive', "can't build"],
  ['#warning old', 'warning-directive', 'old'],
  ['#if VERSION(1)\n#endif', 'syntax', 'VERSION is not defined'],
  ['#if 1.5\n#endif', 'syntax', 'not a whole number'],
  ['#if 1', 'syntax', 'has no #endif'],
  ['#endif', 'syntax', 'no #if is open'],
  ['#define F(1) 2', 'syntax', 'parameters'],
  ['#defnie A 1', 'syntax', 'no such directive'],
  ['#if REV > 1\n#define configY 1\n#endif', 'assumed-zero', '-D REV=VALUE'],
  ['#define configX 2', 'redefined', 'FreeRTOSConfig.h:1'],
])('reads on after %j', (text, code, message) => {
  const header = read(`${text}\n#define configX 1`);
  expect(header.values).toEqual({ configX: 1 });
  expect(header.warnings).toMatchObject([{ code, message: expect.stringContaining(message) }]);
});

it('reports a comment that is never closed', () => {
  expect(read('#define configX 1\n/* cut').warnings).toMatchObject([{ code: 'syntax', line: 2 }]);
});

it('knows the standard headers', () => {
  const header = read(
    '#include <stdbool.h>\n#include <limits.h>\n#include <assert.h>\n#if true\n#define configX CHAR_BIT\n#endif',
  );
  expect([header.values, header.warnings]).toEqual([{ configX: 8 }, []]);
});
