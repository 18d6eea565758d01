import { SATURATED } from '../layout';
import type { Operations } from '../operations';
import { isNegative, isZero } from './conditions';
import { type Encoding, encoding, needing, unlessPc } from './encoding';
import { ASR, field, LSL, pack, shiftedByImmediate } from './operands';

/** Sets Q if the two differ. */
export function noteSaturation<V>(m: Operations<V>, a: V, b: V): void {
  m.set(SATURATED, m.or(m.get(SATURATED), isZero(m, m.equal(a, b))));
}

/** The nearest number to a signed `value` that fits in `bits` bits. */
export function clamp<V>(m: Operations<V>, value: V, bits: number, isSigned: boolean): V {
  const most = (2 ** (isSigned ? bits - 1 : bits) - 1) | 0;
  const [highest, lowest] = [m.constant(most), m.constant(isSigned ? ~most : 0)];
  return m.select(
    m.lessSigned(highest, value),
    highest,
    m.select(m.lessSigned(value, lowest), lowest, value),
  );
}

function saturate<V>(m: Operations<V>, value: V, encodedBits: number, isSigned: boolean): V {
  const result = clamp(m, value, isSigned ? encodedBits + 1 : encodedBits, isSigned);
  noteSaturation(m, value, result);
  return result;
}

function saturatingSum<V>(m: Operations<V>, a: V, b: V, isSubtraction: boolean): V {
  const wrapped = isSubtraction ? m.subtract(a, b) : m.add(a, b);
  const wentWrongWay = isSubtraction ? m.lessSigned(a, wrapped) : m.lessSigned(wrapped, a);
  const limit = m.xor(m.shiftRightSigned(wrapped, m.constant(31)), m.constant(1 << 31));
  const result = m.select(m.xor(wentWrongWay, isNegative(m, b)), limit, wrapped);
  noteSaturation(m, wrapped, result);
  return result;
}

export const SATURATING: readonly Encoding[] = [
  ...needing('main', [
    encoding('SSAT, USAT', '1111 0011 u0r0 nnnn 0iii dddd ii0b bbbb', ({ u, r, n, i, d, b }) => {
      if (r && i === 0) return undefined;
      const shifted = shiftedByImmediate(n, r ? ASR : LSL, i).value;
      return unlessPc([d, n], { effect: (m) => m.set(d, saturate(m, shifted(m), b, !u)) });
    }),
  ]),

  ...needing('dsp', [
    encoding('SSAT16, USAT16', '1111 0011 u010 nnnn 0000 dddd 0000 bbbb', ({ u, n, d, b }) =>
      unlessPc([d, n], {
        effect: (m) =>
          m.set(
            d,
            pack(
              m,
              [0, 16].map((bit) => saturate(m, field(m, m.get(n), bit, 16, true), b, !u)),
            ),
          ),
      }),
    ),
    encoding('QADD to QDSUB', '1111 1010 1000 nnnn 1111 dddd 10ox ssss', ({ n, d, o, x, s }) =>
      unlessPc([d, n, s], {
        effect: (m) => {
          const second = x ? saturatingSum(m, m.get(n), m.get(n), false) : m.get(n);
          m.set(d, saturatingSum(m, m.get(s), second, o === 1));
        },
      }),
    ),
  ]),
];
