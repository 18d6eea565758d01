import { commonType, type CType, promoted } from './types';
import { convert, failure, isTrue, type Known, spoiled, typed, type Value } from './value';

type Amount = Known['amount'];
type Table<Operand, Result> = Readonly<Record<string, (left: Operand, right: Operand) => Result>>;

const COMPARISONS: Table<Amount, boolean> = {
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
};

const FLOATING: Table<number, number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};

/** A shift this far empties every type, and a further one would only cost memory. */
const FULL_SHIFT = 64n;

const INTEGER: Table<bigint, bigint> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '<<': (left, right) => (right < FULL_SHIFT ? left << right : 0n),
  '>>': (left, right) => left >> (right < FULL_SHIFT ? right : FULL_SHIFT),
};

/** `int` is the type of a truth value, which is wider in an `#if`. */
export function binary(operator: string, left: Value, right: Value, int: CType): Value {
  if (operator === '&&' || operator === '||') return logical(operator === '||', left, right, int);
  const compare = COMPARISONS[operator];
  const isShift = operator === '<<' || operator === '>>';
  const type = isShift ? promoted(left.type) : commonType(left.type, right.type);
  if ('gap' in left || 'gap' in right) return spoiled(compare ? int : type, left, right);
  if (type.kind === 'pointer') return failure('it calculates with a pointer');

  const first = typed(left.amount, type).amount;
  const second = isShift ? right.amount : typed(right.amount, type).amount;
  if (compare) return typed(BigInt(compare(first, second)), int);
  if ((operator === '/' || operator === '%') && Number(second) === 0)
    return failure('it divides by zero', type);
  if (isShift && second < 0) return failure('it shifts by a negative count', type);
  const amount =
    typeof first === 'bigint' && typeof second === 'bigint'
      ? INTEGER[operator]?.(first, second)
      : FLOATING[operator]?.(Number(first), Number(second));
  return amount === undefined ? failure(`${operator} needs whole numbers`) : typed(amount, type);
}

function logical(decisive: boolean, left: Value, right: Value, int: CType): Value {
  if ('gap' in left) return spoiled(int, left, right);
  if (isTrue(left) === decisive) return typed(BigInt(decisive), int);
  return 'gap' in right ? spoiled(int, right) : typed(BigInt(isTrue(right)), int);
}

export function unary(operator: string, operand: Value, int: CType): Value {
  if (operator === '&') return failure('it takes an address, which only the linker knows');
  if (operator === '*') return failure('it reads memory at run time');
  if (operator === '!') return binary('==', operand, typed(0n, int), int);
  if (operator === '~') return binary('^', operand, typed(-1n, int), int);
  return binary('*', operand, typed(operator === '-' ? -1n : 1n, int), int);
}

export function choose(condition: Value, whenTrue: Value, whenFalse: Value): Value {
  const type = commonType(whenTrue.type, whenFalse.type);
  return 'gap' in condition
    ? spoiled(type, condition)
    : convert(isTrue(condition) ? whenTrue : whenFalse, type);
}
