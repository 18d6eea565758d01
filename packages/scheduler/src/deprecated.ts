// Released names that have plainer ones now.
import { ControlBlock } from './control-block';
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
