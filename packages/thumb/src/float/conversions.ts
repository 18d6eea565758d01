import { type Format, infinity, powerOfTwo, unpack, zero } from './format';
import { INEXACT, INVALID_OPERATION, type Rounding, type Status } from './fpscr';
import { isNan, propagateNan } from './nan';
import { round, roundToUnits } from './rounding';

/** An integer has no fraction bits. */
export interface FixedPoint {
  readonly bits: number;
  readonly fractionBits: number;
  readonly isSigned: boolean;
}

export function changeFormat(status: Status, from: Format, to: Format, bits: bigint): bigint {
  const x = unpack(status, from, bits);
  if (x.kind === 'zero' || x.kind === 'number') return round(status, to, x);
  if (!to.hasInfinity) {
    status.fpscr |= INVALID_OPERATION;
    return zero(to, x.isNegative) | (isNan(x) ? 0n : powerOfTwo(to.bits - 1) - 1n);
  }
  const payload = x.magnitude << BigInt(to.fractionBits - from.fractionBits);
  return propagateNan(status, to, { ...x, magnitude: payload }) ?? infinity(to, x.isNegative);
}

/** Saturates. A negative result is given as one. */
export function toFixed(
  status: Status,
  format: Format,
  bits: bigint,
  fixed: FixedPoint,
  rounding: Rounding,
): bigint {
  const x = unpack(status, format, bits);
  const most = powerOfTwo(fixed.isSigned ? fixed.bits - 1 : fixed.bits) - 1n;
  const least = fixed.isSigned ? ~most : 0n;
  if (x.kind === 'zero' || x.kind === 'number') {
    const { units, isExact } = roundToUnits(x, -fixed.fractionBits, rounding);
    const value = x.isNegative ? -units : units;
    if (value >= least && value <= most) {
      if (!isExact) status.fpscr |= INEXACT;
      return value;
    }
  }
  status.fpscr |= INVALID_OPERATION;
  return isNan(x) ? 0n : x.isNegative ? least : most;
}

export function fromFixed(
  status: Status,
  format: Format,
  bits: bigint,
  fixed: FixedPoint,
  rounding: Rounding,
): bigint {
  const value = fixed.isSigned ? BigInt.asIntN(fixed.bits, bits) : BigInt.asUintN(fixed.bits, bits);
  const real = {
    isNegative: value < 0n,
    magnitude: value < 0n ? -value : value,
    exponent: -fixed.fractionBits,
  };
  return round(status, format, real, rounding);
}

export function roundToIntegral(
  status: Status,
  format: Format,
  bits: bigint,
  rounding: Rounding,
  signalsInexact: boolean,
): bigint {
  const x = unpack(status, format, bits);
  if (x.kind !== 'zero' && x.kind !== 'number') return propagateNan(status, format, x) ?? bits;
  const { units, isExact } = roundToUnits(x, 0, rounding);
  if (signalsInexact && !isExact) status.fpscr |= INEXACT;
  return round(status, format, { isNegative: x.isNegative, magnitude: units, exponent: 0 });
}
