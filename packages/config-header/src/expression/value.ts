import { type CType, INT, rangeOf } from './types';

/** Why an expression has no value. */
export interface Gap {
  /** The names that nothing defines. */
  readonly names: readonly string[];
  /** The first other cause, such as "it divides by zero". */
  readonly reason?: string | undefined;
}

/**
 * The result of an expression. A gap is passed upwards like a number, so an operand that `&&`, `||`, `?:` or
 * `sizeof` does not evaluate spoils nothing.
 */
export type Value = Known | { readonly type: CType; readonly gap: Gap };

export interface Known {
  readonly type: CType;
  /** A `number` for the floating types. */
  readonly amount: bigint | number;
}

const MOST_NAMES = 8;

export function failure(reason: string, type = INT): Value {
  return { type, gap: { names: [], reason } };
}

/** The result of an operation on `operands`, of which at least one has a gap. */
export function spoiled(type: CType, ...operands: Value[]): Value {
  const gaps = operands.flatMap((operand) => ('gap' in operand ? [operand.gap] : []));
  const names = [...new Set(gaps.flatMap((gap) => gap.names))].slice(0, MOST_NAMES);
  return { type, gap: { names, reason: gaps.find((gap) => gap.reason)?.reason } };
}

export function isTrue({ amount }: Known): boolean {
  return Number(amount) !== 0;
}

export function convert(value: Value, type: CType): Value {
  return 'gap' in value ? { ...value, type } : typed(value.amount, type);
}

/** Integers wrap. A floating value beyond an integer type sticks at its end, as when GCC folds it. */
export function typed(amount: bigint | number, type: CType): Known {
  if (type.kind === 'floating')
    return { type, amount: type.bits === 32 ? Math.fround(Number(amount)) : Number(amount) };
  if (type.kind === 'boolean') return { type, amount: BigInt(Number(amount) !== 0) };
  if (typeof amount === 'bigint') {
    return {
      type,
      amount: type.signed ? BigInt.asIntN(type.bits, amount) : BigInt.asUintN(type.bits, amount),
    };
  }
  const [min, max] = rangeOf(type);
  return { type, amount: amount <= min ? min : amount >= max ? max : BigInt(Math.trunc(amount) || 0) };
}
