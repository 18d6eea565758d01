import { type Format, infinity, quietBit, type Unpacked } from './format';
import { DEFAULT_NAN, INVALID_OPERATION, type Status } from './fpscr';

export const isNan = ({ kind }: Unpacked): boolean => kind === 'quiet-nan' || kind === 'signalling-nan';

const defaultNan = (format: Format): bigint => infinity(format, false) | quietBit(format);

export function invalidOperation(status: Status, format: Format): bigint {
  status.fpscr |= INVALID_OPERATION;
  return defaultNan(format);
}

/** The result, if any operand is a NaN: the first that signals, or else the first, made quiet. */
export function propagateNan(status: Status, format: Format, ...operands: Unpacked[]): bigint | undefined {
  const nan = operands.find(({ kind }) => kind === 'signalling-nan') ?? operands.find(isNan);
  if (nan === undefined) return undefined;
  if (nan.kind === 'signalling-nan') status.fpscr |= INVALID_OPERATION;
  if (status.fpscr & DEFAULT_NAN) return defaultNan(format);
  return infinity(format, nan.isNegative) | quietBit(format) | nan.magnitude;
}
