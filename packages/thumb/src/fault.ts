import type { Address } from '@rtos/memory';

export type Access = 'read' | 'write' | 'execute';

/** What the processor refused to do. */
export interface CoreFault {
  readonly kind:
    | 'undefined-instruction'
    | 'invalid-state'
    | 'invalid-return'
    | 'no-coprocessor'
    | 'unaligned'
    | 'divide-by-zero'
    | 'stack-limit'
    | 'bus'
    | 'protection';
  readonly pc: Address;
  readonly address?: Address;
  readonly access?: Access | 'stacking' | 'unstacking' | 'lazy-stacking';
  /** The branch that led to a PC at which nothing can be executed. */
  readonly from?: Address;
}

export type FaultCause = Omit<CoreFault, 'pc' | 'from'>;

/** Thrown to abandon an instruction. It is no `Error`, since it needs no stack trace and never leaves the core. */
export class Abort {
  constructor(readonly cause: FaultCause) {}
}

/** The cause of an `Abort`. Anything else is thrown on. */
export function causeOf(thrown: unknown): FaultCause {
  if (thrown instanceof Abort) return thrown.cause;
  throw thrown;
}
