import * as exact from '../float/arithmetic';
import type { Format } from '../float/format';
import type { FloatOperand, FloatStep } from '../float/step';
import { FLOAT_SCRATCH, FPSCR } from '../layout';
import type { Instruction, Operations } from '../operations';

import { type Encoding, encoding, needing, type Place } from './encoding';
import { calculating, copy, type Precision, precisionOf, SINGLES, withFpu, wordsOf } from './float-registers';

const SIGN = 1 << 31;

type Calculation = 'add' | 'subtract' | 'multiply' | 'divide' | 'squareRoot' | 'fusedMultiplyAdd';

function step(
  name: Calculation,
  { format }: Precision,
  result: FloatOperand,
  ...operands: FloatOperand[]
): FloatStep {
  return {
    result,
    operands,
    exact: (status, ...bits) => exact[name](status, format, ...bits),
    shortcut: { name },
  };
}

const negatedIf = (isNegated: number, operand: FloatOperand): FloatOperand => ({
  ...operand,
  isNegated: isNegated === 1,
});
const negate = <V>(m: Operations<V>, to: FloatOperand, from: FloatOperand): void =>
  copy(m, to, from, (top) => m.xor(top, m.constant(SIGN)));

type Fields<Letters extends string> = Readonly<Record<Letters | 'z' | 'd' | 'D', number>>;

function withTwo(
  { z, d, D, s, S }: Fields<'s' | 'S'>,
  place: Place,
  make: (precision: Precision, d: FloatOperand, s: FloatOperand) => Instruction,
): Instruction | undefined {
  const precision = precisionOf(z, [D, S], place);
  return precision && make(precision, precision.register(d, D), precision.register(s, S));
}

function withThree(
  { z, d, D, n, N, s, S }: Fields<'n' | 'N' | 's' | 'S'>,
  place: Place,
  make: (precision: Precision, d: FloatOperand, n: FloatOperand, s: FloatOperand) => Instruction,
): Instruction | undefined {
  const precision = precisionOf(z, [D, N, S], place);
  return (
    precision && make(precision, precision.register(d, D), precision.register(n, N), precision.register(s, S))
  );
}

/** With zero, if there is only one operand. `signals` makes even a quiet NaN an invalid operation. */
function compare({ format }: Precision, signals: number, ...operands: FloatOperand[]): Instruction {
  const comparison: FloatStep = {
    result: SINGLES.scratch,
    operands,
    exact: (status, a, b) => exact.compare(status, format, a, b, signals === 1),
    shortcut: { name: 'compare' },
  };
  return withFpu((m) => {
    m.calculate(comparison);
    m.set(
      FPSCR,
      m.or(m.and(m.get(FPSCR), m.constant(0x0fff_ffff)), m.shiftLeft(m.get(FLOAT_SCRATCH), m.constant(28))),
    );
  });
}

/** The top word of the number that eight bits stand for: a sign, three bits of exponent and four of fraction. */
function expandImmediate(bits: number, { exponentBits, bias }: Format): number {
  const exponent = bias + ((bits >> 4) & 3) + (bits & 0x40 ? -3 : 1);
  return ((bits >> 7) << 31) | (((exponent << 4) | (bits & 0xf)) << (27 - exponentBits));
}

/** EQ, VS, GE and GT. */
const SELECTING_CONDITIONS = [0b0000, 0b0110, 0b1010, 0b1100];

export const FLOAT_ARITHMETIC: readonly Encoding[] = [
  ...needing('fpu', [
    encoding('VMLA to VNMLA', '1110 1110 0D0a nnnn dddd 101z NoS0 ssss', (fields, place) =>
      withThree(fields, place, (precision, d, n, s) =>
        calculating(
          step('multiply', precision, precision.scratch, n, s),
          step('add', precision, d, negatedIf(fields.a, d), negatedIf(fields.o, precision.scratch)),
        ),
      ),
    ),
    encoding('VMUL, VNMUL', '1110 1110 0D10 nnnn dddd 101z NoS0 ssss', (fields, place) =>
      withThree(fields, place, (precision, d, n, s) => {
        const product = step('multiply', precision, d, n, s);
        return withFpu((m) => {
          m.calculate(product);
          if (fields.o) negate(m, d, d);
        });
      }),
    ),
    encoding('VADD, VSUB', '1110 1110 0D11 nnnn dddd 101z NoS0 ssss', (fields, place) =>
      withThree(fields, place, (...operands) =>
        calculating(step(fields.o ? 'subtract' : 'add', ...operands)),
      ),
    ),
    encoding('VDIV', '1110 1110 1D00 nnnn dddd 101z N0S0 ssss', (fields, place) =>
      withThree(fields, place, (...operands) => calculating(step('divide', ...operands))),
    ),
    encoding('VFMA to VFNMA', '1110 1110 1Dba nnnn dddd 101z NoS0 ssss', (fields, place) =>
      fields.a === fields.b
        ? undefined
        : withThree(fields, place, (precision, d, n, s) =>
            calculating(
              step('fusedMultiplyAdd', precision, d, negatedIf(fields.a, d), negatedIf(fields.o, n), s),
            ),
          ),
    ),
    encoding('VMOV (immediate)', '1110 1110 1D11 iiii dddd 101z 0000 iiii', ({ z, d, D, i }, place) => {
      const precision = precisionOf(z, [D], place);
      if (precision === undefined) return undefined;
      const [words, top] = [wordsOf(precision.register(d, D)), expandImmediate(i, precision.format)];
      return withFpu((m) =>
        words.forEach((word) => m.set(word, m.constant(word === words.at(-1) ? top : 0))),
      );
    }),
    encoding('VMOV, VABS', '1110 1110 1D11 0000 dddd 101z a1S0 ssss', (fields, place) =>
      withTwo(fields, place, (_, d, s) =>
        withFpu((m) => copy(m, d, s, (top) => (fields.a ? m.and(top, m.constant(~SIGN)) : top))),
      ),
    ),
    encoding('VNEG', '1110 1110 1D11 0001 dddd 101z 01S0 ssss', (fields, place) =>
      withTwo(fields, place, (_, d, s) => withFpu((m) => negate(m, d, s))),
    ),
    encoding('VSQRT', '1110 1110 1D11 0001 dddd 101z 11S0 ssss', (fields, place) =>
      withTwo(fields, place, (...operands) => calculating(step('squareRoot', ...operands))),
    ),
    encoding('VCMP, VCMPE', '1110 1110 1D11 0100 dddd 101z e1S0 ssss', (fields, place) =>
      withTwo(fields, place, (precision, d, s) => compare(precision, fields.e, d, s)),
    ),
    encoding('VCMP, VCMPE (zero)', '1110 1110 1D11 0101 dddd 101z e100 0000', ({ z, d, D, e }, place) => {
      const precision = precisionOf(z, [D], place);
      return precision && compare(precision, e, precision.register(d, D));
    }),
  ]),

  ...needing('fpv5', [
    encoding('VSEL', '1111 1110 0Dcc nnnn dddd 101z N0S0 ssss', (fields, place) =>
      withThree(fields, place, (_, d, n, s) =>
        withFpu((m) => {
          const isFirst = m.holds(SELECTING_CONDITIONS[fields.c] ?? 0);
          for (let i = 0; i < d.size; i++)
            m.set(d.word + i, m.select(isFirst, m.get(n.word + i), m.get(s.word + i)));
        }),
      ),
    ),
    encoding('VMAXNM, VMINNM', '1111 1110 1D00 nnnn dddd 101z NoS0 ssss', (fields, place) =>
      withThree(fields, place, ({ format }, result, ...operands) =>
        calculating({
          result,
          operands,
          exact: (status, a, b) => exact.extreme(status, format, a, b, fields.o ? 'least' : 'greatest'),
          shortcut: { name: fields.o ? 'least' : 'greatest' },
        }),
      ),
    ),
  ]),
];
