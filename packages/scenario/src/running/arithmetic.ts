// C's integer operators. A value of up to 32 bits is a `number` within its type's range, and a wider one a `bigint`.
// Where C leaves the result open, it is what a Cortex-M gives: overflow wraps, a long shift empties, and x / 0 is 0.
import { type CType, isWide } from '../syntax/types';

export type Value = number | bigint;
type Operators<Operand> = Readonly<Record<string, (left: Operand, right: Operand) => Value>>;

const COMPARISONS: Operators<Value> = {
  '==': (left, right) => Number(left === right),
  '!=': (left, right) => Number(left !== right),
  '<': (left, right) => Number(left < right),
  '>': (left, right) => Number(left > right),
  '<=': (left, right) => Number(left <= right),
  '>=': (left, right) => Number(left >= right),
};

const NARROW: Operators<number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': Math.imul,
  '/': (left, right) => (right === 0 ? 0 : Math.trunc(left / right)),
  '%': (left, right) => (right === 0 ? left : left % right),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '<<': (left, count) => (count < 32 ? left << count : 0),
  '>>': (left, count) => Math.floor(left / 2 ** Math.min(count, 32)),
};

const WIDE: Operators<bigint> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => (right === 0n ? 0n : left / right),
  '%': (left, right) => (right === 0n ? left : left % right),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '<<': (left, count) => (count < 64 ? left << BigInt(count) : 0n),
  '>>': (left, count) => left >> BigInt(count),
};

/** Its result has yet to be converted to its type. */
export function operatorFor(operator: string, operandType: CType): (left: Value, right: Value) => Value {
  const table = (isWide(operandType) ? WIDE : NARROW) as Operators<Value>;
  return (COMPARISONS[operator] ?? table[operator]) as (left: Value, right: Value) => Value;
}

export function conversionTo(type: CType): (value: Value) => Value {
  const { kind, bits, signed } = type;
  if (kind === 'boolean') return (value) => (value ? 1 : 0);
  if (isWide(type)) return (value) => (signed ? BigInt.asIntN : BigInt.asUintN)(bits, BigInt(value));
  const spare = 32 - bits;
  return signed
    ? (value) => (lowWord(value) << spare) >> spare
    : (value) => (lowWord(value) << spare) >>> spare;
}

export function lowWord(value: Value): number {
  return typeof value === 'number' ? value >>> 0 : Number(BigInt.asUintN(32, value));
}
