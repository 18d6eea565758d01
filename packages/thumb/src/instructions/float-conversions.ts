import { changeFormat, type FixedPoint, fromFixed, roundToIntegral, toFixed } from '../float/conversions';
import { HALF, halfFormatOf } from '../float/format';
import { type Rounding, roundingOf } from '../float/fpscr';
import type { FloatOperand } from '../float/step';
import type { Instruction } from '../operations';
import { type Encoding, encoding, needing, type Place } from './encoding';
import { calculating, DOUBLES, type Precision, precisionOf, SINGLES } from './float-registers';

type Fields = Readonly<Record<'z' | 'd' | 'D' | 's' | 'S', number>>;

/** What the suffixes A, N, P and M ask for. */
const DIRECTED_ROUNDINGS: readonly Rounding[] = ['ties-away', 'ties-even', 'up', 'down'];

const integer = (isSigned: number): FixedPoint => ({ bits: 32, fractionBits: 0, isSigned: isSigned === 1 });

/** With no `rounding`, as FPSCR says. */
function floatToFixed(
  { format }: Precision,
  result: FloatOperand,
  from: FloatOperand,
  fixed: FixedPoint,
  rounding?: Rounding,
): Instruction {
  const isCommon = fixed.bits === 32 && result.size === 1 && rounding === 'toward-zero';
  return calculating({
    result,
    operands: [from],
    exact: (status, bits) => toFixed(status, format, bits, fixed, rounding ?? roundingOf(status)),
    shortcut: isCommon ? { name: 'toFixed', fixed } : undefined,
  });
}

function fixedToFloat(
  { format }: Precision,
  result: FloatOperand,
  from: FloatOperand,
  fixed: FixedPoint,
  rounding?: Rounding,
): Instruction {
  return calculating({
    result,
    operands: [from],
    exact: (status, bits) => fromFixed(status, format, bits, fixed, rounding ?? roundingOf(status)),
    shortcut: fixed.bits === 32 ? { name: 'fromFixed', fixed } : undefined,
  });
}

function toInteger(
  { z, d, D, s, S, x }: Fields & { readonly x: number },
  place: Place,
  rounding?: Rounding,
): Instruction | undefined {
  const precision = precisionOf(z, [S], place);
  return (
    precision &&
    floatToFixed(precision, SINGLES.register(d, D), precision.register(s, S), integer(x), rounding)
  );
}

function toIntegral(
  { z, d, D, s, S }: Fields,
  place: Place,
  rounding?: Rounding,
  signalsInexact = false,
): Instruction | undefined {
  const precision = precisionOf(z, [D, S], place);
  if (precision === undefined) return undefined;
  return calculating({
    result: precision.register(d, D),
    operands: [precision.register(s, S)],
    exact: (status, bits) =>
      roundToIntegral(status, precision.format, bits, rounding ?? roundingOf(status), signalsInexact),
  });
}

export const FLOAT_CONVERSIONS: readonly Encoding[] = [
  ...needing('fpu', [
    encoding(
      'VCVT (from integer)',
      '1110 1110 1D11 1000 dddd 101z x1S0 ssss',
      ({ z, d, D, x, s, S }, place) => {
        const precision = precisionOf(z, [D], place);
        return (
          precision && fixedToFloat(precision, precision.register(d, D), SINGLES.register(s, S), integer(x))
        );
      },
    ),
    encoding('VCVT, VCVTR (to integer)', '1110 1110 1D11 110x dddd 101z r1S0 ssss', (fields, place) =>
      toInteger(fields, place, fields.r ? 'toward-zero' : undefined),
    ),
    encoding(
      'VCVT (fixed point)',
      '1110 1110 1D11 1o1u dddd 101z w1j0 iiii',
      ({ D, o, u, d, z, w, j, i }, place) => {
        const precision = precisionOf(z, [D], place);
        const bits = w ? 32 : 16;
        const fixed = { bits, fractionBits: bits - 2 * i - j, isSigned: !u };
        if (precision === undefined || fixed.fractionBits < 0) return undefined;
        const register = precision.register(d, D);
        if (o) return floatToFixed(precision, register, register, fixed, 'toward-zero');
        return fixedToFloat(precision, register, { word: register.word, size: 1 }, fixed, 'ties-even');
      },
    ),
    encoding(
      'VCVTB, VCVTT (from half)',
      '1110 1110 1D11 0010 dddd 101z t1S0 ssss',
      ({ z, d, D, t, s, S }, place) => {
        const precision = precisionOf(z, [D], place);
        if (precision === undefined) return undefined;
        return calculating({
          result: precision.register(d, D),
          operands: [SINGLES.register(s, S)],
          exact: (status, halves) =>
            changeFormat(
              status,
              halfFormatOf(status),
              precision.format,
              (halves >> BigInt(t * HALF.bits)) & 0xffffn,
            ),
        });
      },
    ),
    encoding(
      'VCVTB, VCVTT (to half)',
      '1110 1110 1D11 0011 dddd 101z t1S0 ssss',
      ({ z, d, D, t, s, S }, place) => {
        const precision = precisionOf(z, [S], place);
        if (precision === undefined) return undefined;
        const [result, shift] = [SINGLES.register(d, D), BigInt(t * HALF.bits)];
        return calculating({
          result,
          operands: [precision.register(s, S), result],
          exact: (status, bits, halves) =>
            (halves & ~(0xffffn << shift)) |
            (changeFormat(status, precision.format, halfFormatOf(status), bits) << shift),
        });
      },
    ),
  ]),

  ...needing('double', [
    encoding('VCVT (precision)', '1110 1110 1D11 0111 dddd 101z 11S0 ssss', ({ z, d, D, s, S }) => {
      if (z ? S : D) return undefined;
      const [from, to] = z ? [DOUBLES, SINGLES] : [SINGLES, DOUBLES];
      return calculating({
        result: to.register(d, D),
        operands: [from.register(s, S)],
        exact: (status, bits) => changeFormat(status, from.format, to.format, bits),
        shortcut: { name: 'changeFormat' },
      });
    }),
  ]),

  ...needing('fpv5', [
    encoding('VRINTR, VRINTZ', '1110 1110 1D11 0110 dddd 101z r1S0 ssss', (fields, place) =>
      toIntegral(fields, place, fields.r ? 'toward-zero' : undefined),
    ),
    encoding('VRINTX', '1110 1110 1D11 0111 dddd 101z 01S0 ssss', (fields, place) =>
      toIntegral(fields, place, undefined, true),
    ),
    encoding('VRINTA to VRINTM', '1111 1110 1D11 10rr dddd 101z 01S0 ssss', (fields, place) =>
      toIntegral(fields, place, DIRECTED_ROUNDINGS[fields.r]),
    ),
    encoding('VCVTA to VCVTM', '1111 1110 1D11 11rr dddd 101z x1S0 ssss', (fields, place) =>
      toInteger(fields, place, DIRECTED_ROUNDINGS[fields.r]),
    ),
  ]),
];
