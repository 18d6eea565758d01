import { CARRY, NEGATIVE, NOT_ZERO, OVERFLOW, OVERFLOW_SIGN } from '../layout';
import type { Instruction, Operations, Source } from '../operations';
import { isZero } from './conditions';
import { not, type Operand } from './operands';

/** In place of a destination, for an instruction that only sets flags. */
export const NOWHERE = -1;

/** Makes an instruction of a destination and two operands. */
export type AluOperation = (d: number, first: Source, second: Operand, setsFlags: boolean) => Instruction;

type Combine = <V>(m: Operations<V>, a: V, b: V) => V;

function deliver<V>(m: Operations<V>, d: number, result: V, setsFlags: boolean): void {
  if (d !== NOWHERE) m.set(d, result);
  if (!setsFlags) return;
  m.set(NEGATIVE, result);
  m.set(NOT_ZERO, result);
}

function setCarryAndOverflow<V>(m: Operations<V>, carry: V, overflow: V, overflowSign: V): void {
  m.set(CARRY, carry);
  m.set(OVERFLOW, overflow);
  m.set(OVERFLOW_SIGN, overflowSign);
}

export function move(d: number, { value, carry }: Operand, setsFlags: boolean): Instruction {
  if (!setsFlags || carry === undefined) return { effect: (m) => deliver(m, d, value(m), setsFlags) };
  return {
    effect: (m) => {
      const carried = carry(m);
      deliver(m, d, value(m), true);
      m.set(CARRY, carried);
    },
  };
}

export function moveNot(d: number, { value, carry }: Operand, setsFlags: boolean): Instruction {
  return move(d, { value: (m) => not(m, value(m)), carry }, setsFlags);
}

function logical(combine: Combine): AluOperation {
  return (d, first, { value, carry }, setsFlags) =>
    move(d, { value: (m) => combine(m, first(m), value(m)), carry }, setsFlags);
}

export const and: AluOperation = logical((m, a, b) => m.and(a, b));
export const bitClear: AluOperation = logical((m, a, b) => m.and(a, not(m, b)));
export const or: AluOperation = logical((m, a, b) => m.or(a, b));
export const orNot: AluOperation = logical((m, a, b) => m.or(a, not(m, b)));
export const exclusiveOr: AluOperation = logical((m, a, b) => m.xor(a, b));
export const multiply: AluOperation = logical((m, a, b) => m.multiply(a, b));

// A sum has overflowed if it went down although `b` is not negative, or the other way round.
export const add: AluOperation = (d, first, { value }, setsFlags) => ({
  effect: (m) => {
    const a = first(m);
    const b = value(m);
    const sum = m.add(a, b);
    deliver(m, d, sum, setsFlags);
    if (setsFlags) setCarryAndOverflow(m, m.lessUnsigned(sum, a), m.lessSigned(sum, a), b);
  },
});

// A difference has overflowed if its sign disagrees with the comparison.
export const subtract: AluOperation = (d, first, { value }, setsFlags) => ({
  effect: (m) => {
    const a = first(m);
    const b = value(m);
    const difference = m.subtract(a, b);
    deliver(m, d, difference, setsFlags);
    if (setsFlags) setCarryAndOverflow(m, isZero(m, m.lessUnsigned(a, b)), m.lessSigned(a, b), difference);
  },
});

export const addWithCarry: AluOperation = (d, first, { value }, setsFlags) => ({
  effect: (m) => {
    const a = first(m);
    const b = value(m);
    const carry = m.get(CARRY);
    const sum = m.add(m.add(a, b), carry);
    deliver(m, d, sum, setsFlags);
    if (!setsFlags) return;
    const cameRound = m.and(carry, m.equal(sum, a));
    setCarryAndOverflow(m, m.or(m.lessUnsigned(sum, a), cameRound), m.or(m.lessSigned(sum, a), cameRound), b);
  },
});

export const subtractWithCarry: AluOperation = (d, first, { value }, setsFlags) =>
  addWithCarry(d, first, { value: (m) => not(m, value(m)) }, setsFlags);

export const reverseSubtract: AluOperation = (d, first, { value }, setsFlags) =>
  subtract(d, value, { value: first }, setsFlags);
