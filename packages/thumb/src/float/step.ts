import type { FixedPoint } from './conversions';
import type { Status } from './fpscr';

/** One or two words of the core's state. */
export interface FloatOperand {
  readonly word: number;
  readonly size: 1 | 2;
  readonly isNegated?: boolean;
}

/** An operation that the host's own floating point can do, as long as nothing about its numbers is unusual. */
export type Shortcut =
  | { readonly name: 'add' | 'subtract' | 'multiply' | 'divide' | 'squareRoot' | 'fusedMultiplyAdd' }
  | { readonly name: 'compare' | 'least' | 'greatest' | 'changeFormat' }
  | { readonly name: 'toFixed' | 'fromFixed'; readonly fixed: FixedPoint };

/** One rounded operation. */
export interface FloatStep {
  readonly result: FloatOperand;
  readonly operands: readonly FloatOperand[];
  /** From bits to bits. An operand that the step does not have is 0. */
  readonly exact: (status: Status, a: bigint, b: bigint, c: bigint) => bigint;
  readonly shortcut?: Shortcut;
}
