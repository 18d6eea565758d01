/** FPSCR while one operation reads its modes and adds to its flags. */
export interface Status {
  fpscr: number;
}

export const INVALID_OPERATION = 1 << 0;
export const DIVISION_BY_ZERO = 1 << 1;
export const OVERFLOWED = 1 << 2;
export const UNDERFLOWED = 1 << 3;
export const INEXACT = 1 << 4;
export const INPUT_DENORMAL = 1 << 7;
export const ROUNDING_MODE = 3 << 22;
export const FLUSH_TO_ZERO = 1 << 24;
export const DEFAULT_NAN = 1 << 25;
export const ALTERNATIVE_HALF = 1 << 26;

export const FPSCR_MODES: number = ROUNDING_MODE | FLUSH_TO_ZERO | DEFAULT_NAN | ALTERNATIVE_HALF;
export const FPSCR_WRITABLE: number = 0xf000_009f | FPSCR_MODES;

/** Of these, usually only `INEXACT` is set. */
export const STATUS_THAT_MATTERS: number = ROUNDING_MODE | FLUSH_TO_ZERO | INEXACT;

export type Rounding = 'ties-even' | 'up' | 'down' | 'toward-zero' | 'ties-away';

const ROUNDINGS = ['ties-even', 'up', 'down', 'toward-zero'] as const;

export const roundingOf = ({ fpscr }: Status): Rounding => ROUNDINGS[(fpscr >> 22) & 3] ?? 'ties-even';
