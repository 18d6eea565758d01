import type { Cycles } from '@rtos/core';
import type { ServedFile } from '../served-file';

interface ProtectionCosts {
  /** For a wrapper to ask whether its caller is privileged, and to pass the call on. */
  readonly wrapper: Cycles;
  /** For the SVC that raises privilege, and for dropping it again. */
  readonly raising: Cycles;
  /** For loading the regions, and for keeping the context in the TCB. */
  readonly contextSwitch: Cycles;
}

/** What V11.3.0's protected port takes beyond the plain one, measured on its own kernel with GCC 12. */
export const PROTECTION_COSTS: Readonly<Record<ServedFile['level'], ProtectionCosts>> = {
  O0: { wrapper: 39, raising: 95, contextSwitch: 68 },
  Os: { wrapper: 21, raising: 71, contextSwitch: 92 },
  O2: { wrapper: 21, raising: 74, contextSwitch: 90 },
};
