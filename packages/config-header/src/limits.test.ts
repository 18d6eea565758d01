import { isInputError } from '@rtos/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { read, sample } from '../fixtures/read';
import { HEADER_LIMITS, readConfigHeader, reviewHeader, settingsFromHeader } from './index';

const chain = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const including = (text) => ({ readInclude: ({ name }) => ({ path: name, bytes: Buffer.from(text) }) });

it.each([
  ['8 MiB for a header', ' '.repeat(HEADER_LIMITS.fileBytes + 1)],
  ['characters in a line', 'x\\\n'.repeat(HEADER_LIMITS.lineLength + 1)],
  ['nested conditionals', '#if 1\n'.repeat(201)],
  ['nested brackets', `#define configX ${'('.repeat(9999)}`],
  ['nested brackets', `#if ${'!'.repeat(9999)}1`],
  ['nested macro calls', `#define F(a) a\n#define configX ${'F('.repeat(300)}1${')'.repeat(300)}`],
  ['macro expansion', `${chain(40, (n) => `#define M${n} M${n + 1} M${n + 1}`)}\n#define configX M0`],
  [
    'macro expansion',
    `#define J(a) a##a\n#define D(a) J(a)\n#define configX ${'D('.repeat(40)}x${')'.repeat(40)}`,
  ],
  ['nested includes', '#include "self.h"', including('#include "self.h"')],
  ['10,000 includes', '#include "a.h"\n'.repeat(10_001)],
  ['for all includes', '#include "a.h"\n'.repeat(200), including(`//${'x'.repeat(200_000)}`)],
  ['warnings', '#error\n'.repeat(10_001)],
])('refuses past the limit: %s', (...[message, text, options]) => {
  expect(() => read(text, options)).toThrow(
    expect.objectContaining({
      name: 'InputError',
      message: expect.stringContaining(message),
      source: expect.anything(),
    }),
  );
});

it('follows a long chain of macros', () => {
  expect(
    read(`#define configX M0\n${chain(5000, (n) => `#define M${n} M${n + 1}`)}\n#define M5000 7`).values,
  ).toEqual({ configX: 7 });
});

function survives(bytes) {
  let header;
  try {
    header = readConfigHeader(bytes);
    settingsFromHeader(header);
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
  if (!header) return;
  const { tick, sizes } = reviewHeader(header);
  expect(
    Object.values({ ...header.values, ...tick, ...sizes }).filter((value) => !Number.isFinite(value)),
  ).toEqual([]);
}

const PIECES = `# ## #define #if #elif #else #endif #include #undef defined __has_include __VA_ARGS__ __VA_OPT__ ... ( ) ( ) , ? : ; { } = 0 1 -1 1e99 0x1p
  << / % * " ' /* */ // \\ enum typedef sizeof unsigned void F F(a,...) a configTICK_RATE_HZ configPRIO_BITS __proto__ constructor`;
const piece = fc.constantFrom(...PIECES.split(/\s+/), '\n', '\n#define ', '\n#if ');

it.each(['generated.h', 'legacy.h', 'conditional.h'])('survives damage to %s', (name) => {
  const damage = fc.tuple(fc.nat(1200), fc.nat(20), fc.oneof(fc.uint8Array({ maxLength: 4 }), piece));
  fc.assert(
    fc.property(fc.array(damage, { maxLength: 12 }), (edits) => {
      const edit = (bytes, [at, cut, insert]) =>
        Buffer.concat([bytes.subarray(0, at), Buffer.from(insert), bytes.subarray(at + cut)]);
      survives(edits.reduce(edit, sample(name)));
    }),
  );
});

it('survives any run of C tokens', () => {
  const line = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(' '));
  fc.assert(
    fc.property(line, line, line, (macro, setting, text) => {
      survives(Buffer.from(`#define F(a,...) ${macro}\n#define configTICK_RATE_HZ ${setting}\n${text}`));
    }),
    { numRuns: 300 },
  );
});
