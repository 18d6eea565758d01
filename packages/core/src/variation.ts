import type { Cycles } from './units';

/**
 * Decides what varies from one run on a device to the next. Each method gives a whole number of cycles from 0 to
 * `most`. A run that does not explore answers 0 every time.
 */
export interface Variation {
  /** @internal The run is one of a search, or repeats one, so checks may take longer to look closer. */
  readonly isExploring?: boolean;
  /**
   * How late an interrupt arrives. Asked at `nominal`, its time without jitter. As a call starts, a task is switched in
   * or a handler enters or exits, `bringForward` can still lower the answer to a time that is yet to come. It says whether it
   * did, and the run is then the same as if that had been the answer all along.
   */
  arrivalDelay(
    interrupt: string,
    nominal: Cycles,
    most: Cycles,
    bringForward: (delay: Cycles) => boolean,
  ): Cycles;
  /** The same for `raiseAfter(interrupt, least, most)`: how far it goes beyond `least`, which ends at `nominal`. */
  raiseDelay?(
    interrupt: string,
    nominal: Cycles,
    most: Cycles,
    bringForward: (delay: Cycles) => boolean,
  ): Cycles;
  /** The same for a value from an observable. */
  valueDelay?(
    interrupt: string,
    nominal: Cycles,
    most: Cycles,
    bringForward: (delay: Cycles) => boolean,
  ): Cycles;
  /** How far `work(min, max)` goes beyond `min`. Asked as the work starts. */
  extraWork(who: string, min: Cycles, most: Cycles): Cycles;
  /** How much sooner than a whole period the first tick comes. Asked as the scheduler starts. */
  tickLead(most: Cycles): Cycles;
  /**
   * How long after the scheduler's start the tick count wraps, rounded up to a tick. 0 leaves `initialTickCount` as it
   * is. Asked at reset.
   */
  wrapAfter?(most: Cycles): Cycles;
}
