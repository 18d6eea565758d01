import { CARRY, NEGATIVE, NOT_ZERO, OVERFLOW, OVERFLOW_SIGN } from '../layout';
import type { Operations } from '../operations';

export const ALWAYS = 0b1110;

export const isZero = <V>(m: Operations<V>, value: V): V => m.equal(value, m.constant(0));
export const isNegative = <V>(m: Operations<V>, value: V): V => m.lessSigned(value, m.constant(0));

/** N differs from V. After a comparison the two signs are of one value, so a compiler sees them cancel. */
function isLess<V>(m: Operations<V>): V {
  return m.xor(m.get(OVERFLOW), m.xor(isNegative(m, m.get(NEGATIVE)), isNegative(m, m.get(OVERFLOW_SIGN))));
}

/** Conditions come in pairs, of which the second is the opposite of the first. */
function firstOfPair<V>(m: Operations<V>, pair: number): V {
  switch (pair) {
    case 0:
      return isZero(m, m.get(NOT_ZERO));
    case 1:
      return m.get(CARRY);
    case 2:
      return isNegative(m, m.get(NEGATIVE));
    case 3:
      return m.xor(m.get(OVERFLOW), isNegative(m, m.get(OVERFLOW_SIGN)));
    case 4:
      return m.and(m.get(CARRY), m.lessUnsigned(m.constant(0), m.get(NOT_ZERO)));
    case 5:
      return isZero(m, isLess(m));
    default:
      return isZero(m, m.or(isLess(m), isZero(m, m.get(NOT_ZERO))));
  }
}

/** What `Operations.holds` gives. */
export function holds<V>(m: Operations<V>, condition: number): V {
  const first = firstOfPair(m, condition >> 1);
  return condition & 1 ? isZero(m, first) : first;
}
