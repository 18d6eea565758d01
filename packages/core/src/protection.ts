import type { Region } from '@rtos/memory';

export type MemoryAccess = 'read' | 'write' | 'execute';

/** A region of the memory protection unit, as the hardware applies it. */
export interface ProtectedRegion extends Region {
  /** Where regions overlap, the highest decides. */
  readonly number: number;
  /** A one for each eighth, from the lowest, that the region leaves to those below it. */
  readonly disabledSubregions: number;
  /** What such code may do there: any of `r`, `w` and `x`, in that order. */
  readonly privileged: string;
  readonly unprivileged: string;
}
