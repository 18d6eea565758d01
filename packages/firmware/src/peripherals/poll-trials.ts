// To learn what a loop is waiting for, run on from its read with other values in the registers, and then undo everything.
// Time stands still meanwhile, no interrupt comes, and no store reaches a device.
import { type Address, alignDown } from '@rtos/core';
import { PC, SP } from '../machine/architecture';
import type { Machine } from '../machine/machine';
import { onTrial } from '../machine/trial';
import { type RegisterAccess, ScratchBus } from './scratch-bus';

const MOST_INSTRUCTIONS = 2000;
/** A loop that reads its register this many times more, and does nothing else, is waiting. */
const ROUNDS_TO_STAY = 4;
const MOST_CALLERS = 8;

/** A read of a register, at one place in one call. */
export interface ReadSite {
  readonly address: Address;
  readonly pc: Address;
  readonly sp: Address;
  readonly lr: Address;
}

export interface Outcome {
  readonly ending: 'stays' | 'error' | 'failure-returned' | 'goes-on';
  /** How many of the calls that were under way it returned from. */
  readonly returns: number;
  /** How many instructions it ran. */
  readonly length: number;
  /** Every access to a peripheral, in order. */
  readonly accesses: readonly RegisterAccess[];
}

/** Looks ahead from the read at which the core stands. */
export class Trials {
  private knownCallers: readonly ArrayLike<number>[] | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly site: ReadSite,
    /** Whether a loop that pauses between its reads counts as waiting too. */
    private readonly skipsDelays: boolean,
  ) {}

  /** `loopReturns` says how far out the loop is, as the trial with nothing changed showed. */
  run(changes: ReadonlyMap<Address, number> = new Map(), loopReturns: number = Infinity): Outcome {
    const callers = (this.knownCallers ??= this.callers());
    const bus = new ScratchBus(this.machine, new Map(changes));
    return onTrial(this.machine, bus, () => this.follow(bus, callers, loopReturns));
  }

  private callers(): ArrayLike<number>[] {
    const callers: ArrayLike<number>[] = [];
    for (const { registers, isCaller } of this.machine.frames())
      if (isCaller && callers.push(registers) === MOST_CALLERS) break;
    return callers;
  }

  private follow(bus: ScratchBus, callers: readonly ArrayLike<number>[], loopReturns: number): Outcome {
    const { core, image } = this.machine;
    const { accesses } = bus;
    let [returns, rounds, hasFailed] = [0, 0, false];
    let length = 0;
    for (; length < MOST_INSTRUCTIONS; length++) {
      const landmark = image.landmarks.get(core.pc);
      if (landmark === 'error' || image.deadLoops.has(core.pc))
        return { ending: 'error', returns, length, accesses };
      if (landmark === 'brief' || (this.skipsDelays && image.delays.has(core.pc)))
        this.machine.returnToCaller(0);
      else if (landmark === 'wait') break;
      const caller = callers[returns];
      const hasReturned =
        caller !== undefined &&
        core.pc === alignDown(caller[PC] as number, 2) &&
        core.sp >= (caller[SP] as number);
      if (hasReturned && returns++ === loopReturns) hasFailed = core.r[0] !== 0;
      if (this.isAtSite() && !bus.hasWritten && returns <= loopReturns && rounds++ === ROUNDS_TO_STAY)
        return { ending: 'stays', returns, length, accesses };
      const stop = core.step();
      if (stop === 'fault' || stop === 'breakpoint') return { ending: 'error', returns, length, accesses };
      if (stop !== 'budget' && stop !== 'requested') break;
    }
    return { ending: hasFailed ? 'failure-returned' : 'goes-on', returns, length, accesses };
  }

  private isAtSite(): boolean {
    const { core } = this.machine;
    return core.pc === this.site.pc && core.sp === this.site.sp && core.lr === this.site.lr;
  }
}
