// Released names that have plainer ones now, or that the kernel no longer needs.
import type { Steps } from '@rtos/core';
import { ControlBlock } from './control-block';
import type { Kernel } from './kernel';
import { setEventItemValue } from './priorities';
import type { Tcb } from './tcb';
import { beginWait, setYieldPendingFor } from './waiting';

/** @deprecated Use `Tcb`. */
export type TaskBlock = Tcb;
/** @deprecated Use `ControlBlock`. */
export type ObjectBlock = ControlBlock;
/** @deprecated Use `ControlBlock`. */
export const ObjectBlock: typeof ControlBlock = ControlBlock;
/** @deprecated Use `beginWait`. */
export const block: typeof beginWait = beginWait;
/** @deprecated Use `setYieldPendingFor`. */
export const oweSwitchTo: typeof setYieldPendingFor = setYieldPendingFor;
/** @deprecated Use `setEventItemValue`. */
export const rankAsWaiter: typeof setEventItemValue = setEventItemValue;

/** @deprecated Use `awaitWake`. True if something else got in, so that the caller must go on to `switchAwayLater`. */
export function resumeAndSwitch(kernel: Kernel): boolean {
  if (kernel.resumeAll()) return false;
  if (kernel.mustYield) return true;
  kernel.requestSwitch();
  return false;
}

/** @deprecated Use `awaitWake`. */
export function* switchAwayLater(kernel: Kernel): Steps {
  yield;
  kernel.requestSwitch();
}
