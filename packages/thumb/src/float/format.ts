import { ALTERNATIVE_HALF, FLUSH_TO_ZERO, INPUT_DENORMAL, type Status } from './fpscr';

export interface Format {
  readonly bits: number;
  readonly exponentBits: number;
  readonly fractionBits: number;
  readonly bias: number;
  /** Arm's alternative half precision spends the top exponent on numbers. */
  readonly hasInfinity: boolean;
}

function formatOf(bits: number, exponentBits: number): Format {
  const bias = (1 << (exponentBits - 1)) - 1;
  return { bits, exponentBits, fractionBits: bits - 1 - exponentBits, bias, hasInfinity: true };
}

export const HALF: Format = formatOf(16, 5);
export const SINGLE: Format = formatOf(32, 8);
export const DOUBLE: Format = formatOf(64, 11);

export function halfFormatOf({ fpscr }: Status): Format {
  return fpscr & ALTERNATIVE_HALF ? { ...HALF, hasInfinity: false } : HALF;
}

/** `magnitude` times 2 to the power of `exponent`. */
export interface Real {
  readonly isNegative: boolean;
  readonly magnitude: bigint;
  readonly exponent: number;
}

/** A NaN's magnitude is its fraction. */
export interface Unpacked extends Real {
  readonly kind: 'zero' | 'number' | 'infinity' | 'quiet-nan' | 'signalling-nan';
}

export const powerOfTwo = (exponent: number): bigint => 1n << BigInt(exponent);
export const quietBit = ({ fractionBits }: Format): bigint => powerOfTwo(fractionBits - 1);
export const zero = ({ bits }: Format, isNegative: boolean): bigint =>
  isNegative ? powerOfTwo(bits - 1) : 0n;

export function infinity(format: Format, isNegative: boolean): bigint {
  return zero(format, isNegative) | (BigInt(2 * format.bias + 1) << BigInt(format.fractionBits));
}

export function flushesToZero({ fpscr }: Status, { bits }: Format): boolean {
  return (fpscr & FLUSH_TO_ZERO) !== 0 && bits > HALF.bits;
}

export function unpack(status: Status, format: Format, bits: bigint): Unpacked {
  const { fractionBits, bias } = format;
  const isNegative = bits >= powerOfTwo(format.bits - 1);
  const biased = Number(bits >> BigInt(fractionBits)) & (2 * bias + 1);
  const fraction = BigInt.asUintN(fractionBits, bits);
  const exponent = Math.max(biased, 1) - bias - fractionBits;
  if (biased > 2 * bias && format.hasInfinity) {
    const kind = fraction === 0n ? 'infinity' : fraction & quietBit(format) ? 'quiet-nan' : 'signalling-nan';
    return { kind, isNegative, magnitude: fraction, exponent };
  }
  if (biased > 0)
    return { kind: 'number', isNegative, magnitude: fraction | powerOfTwo(fractionBits), exponent };
  if (fraction !== 0n) {
    if (!flushesToZero(status, format)) return { kind: 'number', isNegative, magnitude: fraction, exponent };
    status.fpscr |= INPUT_DENORMAL;
  }
  return { kind: 'zero', isNegative, magnitude: 0n, exponent: 0 };
}
