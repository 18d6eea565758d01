// The host's floating point has one rounding mode, no flags and its own NaNs. So these work on whole numbers of any size:
// they find the exact result, and round it once. Translated code leaves to them only what is unusual.

import { type Format, infinity, type Real, unpack, type Unpacked, zero } from './format';
import { DIVISION_BY_ZERO, INVALID_OPERATION, roundingOf, type Status } from './fpscr';
import { invalidOperation, isNan, propagateNan } from './nan';
import { bitLength, round } from './rounding';

/** Enough for a quotient or a root to have bits to spare, even if its operand is the least denormal. */
const EXTRA_BITS = 128;

/** The comparison's flags, as NZCV. */
export const [LESS, EQUAL, GREATER, UNORDERED] = [0b1000, 0b0110, 0b0010, 0b0011];

const negated = (x: Unpacked): Unpacked => ({ ...x, isNegative: !x.isNegative });

/** An infinity counts as a number beyond all others. */
function exactSum(a: Unpacked, b: Unpacked): Real {
  const exponent = Math.min(a.exponent, b.exponent);
  const scaled = ({ kind, isNegative, magnitude, exponent: own }: Unpacked): bigint =>
    (isNegative ? -1n : 1n) * ((kind === 'infinity' ? 1n << 64n : magnitude) << BigInt(own - exponent));
  const sum = scaled(a) + scaled(b);
  return { isNegative: sum < 0n, magnitude: sum < 0n ? -sum : sum, exponent };
}

function roundedSum(status: Status, format: Format, a: Unpacked, b: Unpacked): bigint {
  const haveOneSign = a.isNegative === b.isNegative;
  if (a.kind === 'infinity' && b.kind === 'infinity' && !haveOneSign) return invalidOperation(status, format);
  if (a.kind === 'infinity') return infinity(format, a.isNegative);
  if (b.kind === 'infinity') return infinity(format, b.isNegative);
  const sum = exactSum(a, b);
  if (sum.magnitude !== 0n) return round(status, format, sum);
  return zero(format, haveOneSign ? a.isNegative : roundingOf(status) === 'down');
}

/** Nothing for infinity times zero. */
function exactProduct(a: Unpacked, b: Unpacked): Unpacked | undefined {
  const has = (kind: Unpacked['kind']): boolean => a.kind === kind || b.kind === kind;
  if (has('infinity') && has('zero')) return undefined;
  return {
    kind: has('infinity') ? 'infinity' : has('zero') ? 'zero' : 'number',
    isNegative: a.isNegative !== b.isNegative,
    magnitude: a.magnitude * b.magnitude,
    exponent: a.exponent + b.exponent,
  };
}

/** A last bit of 1 stands for whatever was left over, so that the result is rounded as the true one would be. */
function truncated(isNegative: boolean, magnitude: bigint, exponent: number, isExact: boolean): Real {
  return { isNegative, magnitude: 2n * magnitude + (isExact ? 0n : 1n), exponent: exponent - 1 };
}

function wholeRoot(square: bigint): bigint {
  let root = 1n << BigInt((bitLength(square) + 1) >> 1);
  for (;;) {
    const better = (root + square / root) >> 1n;
    if (better >= root) return root;
    root = better;
  }
}

type Calculation = (status: Status, format: Format, a: bigint, b: bigint, c: bigint) => bigint;

function onTwoNumbers(
  calculate: (status: Status, format: Format, a: Unpacked, b: Unpacked) => bigint,
): Calculation {
  return (status, format, aBits, bBits) => {
    const [a, b] = [unpack(status, format, aBits), unpack(status, format, bBits)];
    return propagateNan(status, format, a, b) ?? calculate(status, format, a, b);
  };
}

export const add: Calculation = onTwoNumbers(roundedSum);

export const subtract: Calculation = onTwoNumbers((status, format, a, b) =>
  roundedSum(status, format, a, negated(b)),
);

export const multiply: Calculation = onTwoNumbers((status, format, a, b) => {
  const product = exactProduct(a, b);
  if (product === undefined) return invalidOperation(status, format);
  return product.kind === 'infinity' ? infinity(format, product.isNegative) : round(status, format, product);
});

export const divide: Calculation = onTwoNumbers((status, format, a, b) => {
  const isNegative = a.isNegative !== b.isNegative;
  if (a.kind === b.kind && a.kind !== 'number') return invalidOperation(status, format);
  if (a.kind === 'zero' || b.kind === 'infinity') return zero(format, isNegative);
  if (a.kind === 'number' && b.kind === 'zero') status.fpscr |= DIVISION_BY_ZERO;
  if (a.kind === 'infinity' || b.kind === 'zero') return infinity(format, isNegative);
  const dividend = a.magnitude << BigInt(EXTRA_BITS);
  const exponent = a.exponent - b.exponent - EXTRA_BITS;
  return round(
    status,
    format,
    truncated(isNegative, dividend / b.magnitude, exponent, dividend % b.magnitude === 0n),
  );
});

export const squareRoot: Calculation = (status, format, bits) => {
  const x = unpack(status, format, bits);
  const nan = propagateNan(status, format, x);
  if (nan !== undefined) return nan;
  if (x.kind === 'zero') return zero(format, x.isNegative);
  if (x.isNegative) return invalidOperation(status, format);
  if (x.kind === 'infinity') return bits;
  const shift = EXTRA_BITS + (x.exponent & 1);
  const square = x.magnitude << BigInt(shift);
  const root = wholeRoot(square);
  return round(status, format, truncated(false, root, (x.exponent - shift) / 2, root * root === square));
};

export const fusedMultiplyAdd: Calculation = (status, format, addendBits, aBits, bBits) => {
  const addend = unpack(status, format, addendBits);
  const [a, b] = [unpack(status, format, aBits), unpack(status, format, bBits)];
  const product = exactProduct(a, b);
  if (product === undefined && addend.kind !== 'signalling-nan') return invalidOperation(status, format);
  return propagateNan(status, format, addend, a, b) ?? roundedSum(status, format, addend, product ?? a);
};

export function compare(
  status: Status,
  format: Format,
  aBits: bigint,
  bBits: bigint,
  signals: boolean,
): bigint {
  const [a, b] = [unpack(status, format, aBits), unpack(status, format, bBits)];
  if (isNan(a) || isNan(b)) {
    if (signals || a.kind === 'signalling-nan' || b.kind === 'signalling-nan')
      status.fpscr |= INVALID_OPERATION;
    return BigInt(UNORDERED);
  }
  const { isNegative, magnitude } = exactSum(a, negated(b));
  return BigInt(magnitude === 0n ? EQUAL : isNegative ? LESS : GREATER);
}

/** A number wins over a quiet NaN, and -0 is less than +0. */
export function extreme(
  status: Status,
  format: Format,
  aBits: bigint,
  bBits: bigint,
  which: 'least' | 'greatest',
): bigint {
  const [a, b] = [unpack(status, format, aBits), unpack(status, format, bBits)];
  const bitsOf = (x: Unpacked): bigint =>
    x.kind === 'zero' ? zero(format, x.isNegative) : x === a ? aBits : bBits;
  if (a.kind === 'quiet-nan' && !isNan(b)) return bitsOf(b);
  if (b.kind === 'quiet-nan' && !isNan(a)) return bitsOf(a);
  const nan = propagateNan(status, format, a, b);
  if (nan !== undefined) return nan;
  const isFirstLess = a.isNegative === b.isNegative ? exactSum(a, negated(b)).isNegative : a.isNegative;
  return bitsOf(isFirstLess === (which === 'least') ? a : b);
}
