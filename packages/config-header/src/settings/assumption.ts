import type { HeaderPlace } from '../diagnostics';

/** A value that a run uses although the header does not give it. */
export interface Assumption extends Partial<HeaderPlace> {
  /** The setting's C name. */
  readonly name: string;
  readonly value: number;
  /**
   * - `kernel-default`: the header leaves it out, and this is FreeRTOS's own default.
   * - `missing`: the header leaves it out, and FreeRTOS has no default.
   * - `unresolved`: the header's definition has no value here.
   * - `adjusted`: the hardware or the model uses another value than the header's.
   */
  readonly cause: 'kernel-default' | 'missing' | 'unresolved' | 'adjusted';
  /** Says all this, and how to supply the value. */
  readonly message: string;
}
