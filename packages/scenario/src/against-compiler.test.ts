import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lacks, scratchFolder } from '../../../tooling/test/tools';
import { inBlock, run } from '../fixtures/run';

const TYPES = [
  '_Bool',
  'char',
  'signed char',
  'short',
  'unsigned short',
  'int',
  'unsigned',
  'long long',
  'unsigned long long',
];
const type = fc.constantFrom(...TYPES);
const name = fc.constantFrom(...TYPES.map((_, index) => `v${index}`));
const number = fc.constantFrom(
  ...`0 1 2 7 255 256 65535 0x7fffffff 0x80000000 2147483648 4294967295u 3u 5ll 0xfedcba9876543210 077 'z'`.split(
    ' ',
  ),
);
const operator = fc.constantFrom(...'+ - * & | ^ < > <= >= == != && ||'.split(' '));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(' '));

// Divisors and shift counts are kept to what C defines.
const { expression } = fc.letrec((tie) => {
  const inner = tie('expression');
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.oneof(name, name, number),
      joined(inner, operator, inner),
      joined('(', inner, operator, inner, ')'),
      joined(fc.oneof(fc.constantFrom('-', '~', '!'), joined('(', type, ')')), inner),
      joined('(', inner, '?', inner, ':', inner, ')'),
      joined('((', inner, ')', fc.constantFrom('/', '%'), '((', inner, ') & -4 | 2))'),
      joined('((', inner, ')', fc.constantFrom('<<', '>>'), '((', inner, ') & 31))'),
    ),
  };
});

// One scenario may hold only so much, so a longer sweep is more of them.
const BATCH = 400;
const statement = fc.tuple(name, fc.constantFrom('=', '+=', '-=', '*=', '^=', '|='), expression);
const samples = fc.sample(statement, BATCH * (process.env.CI ? 10 : 1));
const batches = Array.from({ length: samples.length / BATCH }, (_, index) => index);
const folder = scratchFolder();

test.skipIf(lacks('clang')).each(batches)(
  'random calculations come to what a C compiler makes of them: %i',
  (batch) => {
    const statements = samples
      .slice(batch * BATCH, (batch + 1) * BATCH)
      .map(([target, assign, value]) => `${target} ${assign} ${value}; SHOW(${target}) SHOW(${value})`);
    const code = [
      ...TYPES.map((each, index) => `${each} v${index} = ${-12345 * index};`),
      ...statements,
    ].join('\n');
    const define = (show) =>
      `#define SHOW(x) ${show}(unsigned)(x)); ${show}(unsigned)((long long)(x) >> 32));\n`;

    const program = join(folder, 'calculate');
    const input = `int printf(const char *, ...);\n${define('printf("%u ", ')}int main(void) {\n${code}\n}`;
    execFileSync('clang', ['-xc', '-', '-w', '-fwrapv', '-funsigned-char', '-o', program], { input });
    const expected = String(execFileSync(program)).trim().split(' ').map(Number);
    expect(run(inBlock(define('logValue("x", ') + code)).values).toEqual(expected);
  },
);
