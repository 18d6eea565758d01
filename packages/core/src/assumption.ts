import type { Address } from '@rtos/memory';
import type { SourceLocation } from './findings';
import type { Cycles } from './units';

/** A guess that stood in for a board which is not modelled. */
export interface Assumption {
  readonly at: Cycles;
  /**
   * `poll`: a register was given the bits that end a loop. `forced-bit`: it always reads them. `input`: a loop was left
   * waiting. `counter`: a register counts. `tick`: a timer's interrupt was supplied. `console`: where text was found.
   * `flag`: a handler found it set. `unused`: something of a board file's came to nothing.
   */
  readonly kind:
    'poll' | 'forced-bit' | 'input' | 'counter' | 'clock' | 'tick' | 'console' | 'kernel' | 'flag' | 'unused';
  /** A clause, such as `bit 17 of 0x40023800 became 1`. */
  readonly text: string;
  /** The register, the bits of it that matter, and their values. */
  readonly address?: Address;
  readonly mask?: number;
  readonly value?: number;
  /** For `input`: the register that would have been read next. */
  readonly dataRegister?: Address;
  /** The function that it was made for. */
  readonly function?: string;
  readonly source?: SourceLocation;
}
