/** A scalar type of C on 32-bit Arm. `int` and `long` behave alike there, so they are one. */
export interface CType {
  readonly kind: 'integer' | 'floating' | 'boolean' | 'pointer';
  readonly bits: number;
  readonly signed: boolean;
}

export function integer(bits: number, signed: boolean): CType {
  return { kind: 'integer', bits, signed };
}

export const INT = integer(32, true);
export const SIZE = integer(32, false);
export const FLOAT: CType = { kind: 'floating', bits: 32, signed: true };
export const DOUBLE: CType = { kind: 'floating', bits: 64, signed: true };
export const BOOLEAN: CType = { kind: 'boolean', bits: 8, signed: false };
export const POINTER: CType = { kind: 'pointer', bits: 32, signed: false };

/** The integer promotion. */
export function promoted(type: CType): CType {
  return type.bits < INT.bits ? INT : type;
}

/** The usual arithmetic conversions. */
export function commonType(leftType: CType, rightType: CType): CType {
  const [left, right] = [promoted(leftType), promoted(rightType)];
  if (left.kind !== right.kind) return left.kind === 'floating' || right.kind === 'integer' ? left : right;
  if (left.bits !== right.bits) return left.bits > right.bits ? left : right;
  return left.signed ? right : left;
}

export function rangeOf({ bits, signed }: CType): [min: bigint, max: bigint] {
  const count = 1n << BigInt(bits);
  return signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}
