import { flushesToZero, type Format, infinity, powerOfTwo, type Real, zero } from './format';
import {
  INEXACT,
  INVALID_OPERATION,
  OVERFLOWED,
  type Rounding,
  roundingOf,
  type Status,
  UNDERFLOWED,
} from './fpscr';

export function bitLength(value: bigint): number {
  const digits = value.toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits.charAt(0), 16));
}

const isDirectedOutwards = (rounding: Rounding, isNegative: boolean): boolean =>
  rounding === (isNegative ? 'down' : 'up');

/** The magnitude of `real`, as a whole number of units of 2 to the power of `unitExponent`. */
export function roundToUnits(
  real: Real,
  unitExponent: number,
  rounding: Rounding,
): { units: bigint; isExact: boolean } {
  const droppedBits = unitExponent - real.exponent;
  const units = real.magnitude >> BigInt(droppedBits);
  const rest = droppedBits > 0 ? BigInt.asUintN(droppedBits, real.magnitude) : 0n;
  if (rest === 0n) return { units, isExact: true };
  const half = powerOfTwo(droppedBits - 1);
  let goesOutwards = isDirectedOutwards(rounding, real.isNegative);
  if (rounding === 'ties-away') goesOutwards = rest >= half;
  if (rounding === 'ties-even') goesOutwards = rest > half || (rest === half && (units & 1n) === 1n);
  return { units: goesOutwards ? units + 1n : units, isExact: false };
}

/** The bits of the number that `real` rounds to. Arm judges a result to be tiny before it is rounded. */
export function round(status: Status, format: Format, real: Real, rounding = roundingOf(status)): bigint {
  const { fractionBits, bias } = format;
  const sign = zero(format, real.isNegative);
  if (real.magnitude === 0n) return sign;
  const biased = real.exponent + bitLength(real.magnitude) - 1 + bias;
  const isTiny = biased < 1;
  if (isTiny && flushesToZero(status, format)) {
    status.fpscr |= UNDERFLOWED;
    return sign;
  }
  const { units, isExact } = roundToUnits(real, Math.max(biased, 1) - bias - fractionBits, rounding);
  // The leading bit of `units` adds one to the exponent, and a carry out of the fraction another.
  const bits = (BigInt(Math.max(biased, 1) - 1) << BigInt(fractionBits)) + units;
  const limit = format.hasInfinity ? infinity(format, false) : powerOfTwo(format.bits - 1);
  if (bits < limit) {
    if (!isExact) status.fpscr |= isTiny ? INEXACT | UNDERFLOWED : INEXACT;
    return sign | bits;
  }
  status.fpscr |= format.hasInfinity ? OVERFLOWED | INEXACT : INVALID_OPERATION;
  const isInfinite =
    format.hasInfinity && (rounding === 'ties-even' || isDirectedOutwards(rounding, real.isNegative));
  return sign | (isInfinite ? limit : limit - 1n);
}
