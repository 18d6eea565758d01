import { INT32 } from '../arithmetic';
import { CARRY, PC } from '../layout';
import type { Operations, Source } from '../operations';
import { isZero } from './conditions';
import type { Place } from './encoding';

/** A second operand, and the carry that making it gives, if it gives one. */
export interface Operand {
  readonly value: Source;
  readonly carry?: Source;
}

export const [LSL, LSR, ASR, ROR] = [0, 1, 2, 3];

const SHIFTS = ['shiftLeft', 'shiftRight', 'shiftRightSigned', 'rotateRight'] as const;

export function register(n: number): Source {
  return (m) => m.get(n);
}

export function immediate(value: number): Source {
  const signed = value | 0;
  return (m) => m.constant(signed);
}

export function registerOrPc(n: number, { pc }: Place): Source {
  return n === PC ? immediate(pc) : register(n);
}

/** The base of an address. The PC is taken as aligned to a word. */
export function baseRegister(n: number, { pc }: Place): Source {
  return n === PC ? immediate(pc & ~3) : register(n);
}

export const not = <V>(m: Operations<V>, value: V): V => m.xor(value, m.constant(-1));

/** `width` bits from bit `lowest` up, extended with zeros or with their sign. */
export function field<V>(m: Operations<V>, value: V, lowest: number, width: number, isSigned = false): V {
  if (isSigned)
    return m.shiftRightSigned(m.shiftLeft(value, m.constant(32 - lowest - width)), m.constant(32 - width));
  return m.and(m.shiftRight(value, m.constant(lowest)), m.constant((-1 >>> (32 - width)) | 0));
}

/** Packs the low bits of each lane into one word, the first at the bottom. */
export function pack<V>(m: Operations<V>, lanes: readonly V[]): V {
  const width = 32 / lanes.length;
  return lanes
    .map((lane, index) => m.shiftLeft(field(m, lane, 0, width), m.constant(index * width)))
    .reduce((packed, lane) => m.or(packed, lane));
}

/** The twelve bits that stand for a repeated or a rotated byte. */
export function modifiedImmediate(bits: number): Operand {
  if (bits < 0x400) {
    const repeats = [1, 0x0001_0001, 0x0100_0100, 0x0101_0101][bits >> 8] ?? 0;
    return { value: immediate(Math.imul(bits & 0xff, repeats)) };
  }
  const value = INT32.rotateRight(0x80 | (bits & 0x7f), bits >> 7);
  return { value: immediate(value), carry: immediate(value >>> 31) };
}

export function shiftedByImmediate(n: number, type: number, encodedAmount: number): Operand {
  if (encodedAmount === 0 && type === LSL) return { value: register(n) };
  if (encodedAmount === 0 && type === ROR)
    return {
      value: (m) => m.or(m.shiftLeft(m.get(CARRY), m.constant(31)), m.shiftRight(m.get(n), m.constant(1))),
      carry: (m) => field(m, m.get(n), 0, 1),
    };
  const amount = encodedAmount || 32;
  const carry: Source = (m) => field(m, m.get(n), type === LSL ? 32 - amount : amount - 1, 1);
  if (amount === 32 && type === LSR) return { value: immediate(0), carry };
  const shift = SHIFTS[type] ?? 'rotateRight';
  return { value: (m) => m[shift](m.get(n), m.constant(Math.min(amount, 31))), carry };
}

/** By any amount up to 255. */
function shiftFar<V>(m: Operations<V>, type: number, value: V, amount: V): V {
  if (type === ROR) return m.rotateRight(value, amount);
  const isNear = m.lessUnsigned(amount, m.constant(32));
  if (type === ASR) return m.shiftRightSigned(value, m.select(isNear, amount, m.constant(31)));
  return m.select(
    isNear,
    type === LSL ? m.shiftLeft(value, amount) : m.shiftRight(value, amount),
    m.constant(0),
  );
}

export function shiftedByRegister(n: number, type: number, by: number): Operand {
  return {
    value: (m) => shiftFar(m, type, m.get(n), field(m, m.get(by), 0, 8)),
    carry: (m) => {
      const amount = field(m, m.get(by), 0, 8);
      const allButLast = shiftFar(m, type, m.get(n), m.subtract(amount, m.constant(1)));
      return m.select(isZero(m, amount), m.get(CARRY), field(m, allButLast, type === LSL ? 31 : 0, 1));
    },
  };
}
