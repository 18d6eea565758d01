import type { Address } from '@rtos/memory';

/** Rounds of a loop that were counted, and not executed. */
export interface Wait {
  readonly pc: Address;
  readonly cycles: number;
  /** How many times the round that has just run is repeated. */
  readonly rounds: number;
  /** Nothing changes in it, so only something from outside can end it. Otherwise it counts. */
  readonly isEndless: boolean;
  /** The RAM and the devices that it loads from. */
  readonly reads: readonly Address[];
}

/** While one of these is called, the core's PC and cycles are those before the instruction concerned. */
export interface CoreObserver {
  /** An instruction or an exception's frame takes a stack pointer below `lowestMsp` or `lowestPsp`. */
  onDeeperStack?(sp: Address): void;
  /** When it does not trap. */
  onDivideByZero?(): void;
  /** `cycles` are those of the branch itself. */
  onCall?(target: Address, returnAddress: Address, cycles: number): void;
  /** A branch to LR, or to an address from the stack. */
  onReturn?(target: Address, cycles: number): void;
  /** Watches, `onCall` and `onReturn` hear nothing of these rounds. */
  onWait?(wait: Wait): void;
}

export class Observers {
  /** Empty during a trial. */
  active: readonly CoreObserver[] = [];
  followCalls = false;

  replace(observers: readonly CoreObserver[]): void {
    this.active = observers;
    this.followCalls = observers.some((each) => each.onCall !== undefined || each.onReturn !== undefined);
  }
}
