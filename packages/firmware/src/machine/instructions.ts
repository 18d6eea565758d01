// The core runs in bursts, each as far as the next alarm, and the run loop's clock catches up afterwards. Whatever looks at
// the time in mid-burst (a device, a mask, an observer) catches it up first. An instruction is never cut in two, so a burst
// may end past its alarm: the rest is a stall, which the run loop pays before it takes any interrupt.
import type { Address, Cycles, Steps } from '@rtos/core';
import type { CortexMHardware } from '@rtos/cortex-m';
import type { Cpu } from '@rtos/cpu';
import { type AccessListener, type Core, isExceptionReturn } from '@rtos/thumb';
import { HOST_RETURN } from './backtrace';
import type { Traps } from './traps';

const NOWHERE: Address = -1;
const OVERHEARD_CYCLES: Cycles = 48;
const SLEEPONEXIT = 1 << 1;
const SEVONPEND = 1 << 4;

/** What the core cannot deal with by itself. */
export interface Escalations {
  fault(): void;
  breakpoint(): void;
  supervisorCall(): void;
  /** Adds the place to whatever was thrown. */
  located(error: unknown): unknown;
}

/** A debugger's say in a run. */
export interface Halt {
  /** Whether the next burst is to be one instruction. */
  readonly isStepping: boolean;
  /** Asked before each burst, and before each caught address is dealt with. True pauses the run. */
  stopsHere(): boolean;
}

/** Runs the core on the run loop's clock. */
export class Instructions {
  /** How many exceptions have been entered. */
  entries: number = 0;
  /** The EXC_RETURN with which the last handler ended. */
  excReturn: number = 0;
  /** A handler has just returned to thread mode. */
  hasLeftHandlers: boolean = false;
  /** An instruction is running, and has called back. */
  isInBurst: boolean = false;
  halt: Halt | undefined = undefined;
  /** Hears of every access in the last cycles before each alarm. */
  overhearsBeforeAlarms: AccessListener | undefined = undefined;
  private isAsleep: boolean = false;
  private chargedCycles: Cycles = 0;

  constructor(
    private readonly cpu: Cpu,
    private readonly core: Core,
    private readonly hardware: CortexMHardware,
    private readonly traps: Traps,
    private readonly escalate: Escalations,
  ) {
    core.catchAt(HOST_RETURN);
    core.observe({ onWait: ({ cycles }) => this.reportSpin(cycles) });
  }

  /** Brings the clock up to the instruction that is running. */
  catchUp(): void {
    if (!this.isInBurst || this.core.cycles === this.chargedCycles) return;
    this.cpu.stall(this.core.cycles - this.chargedCycles);
    this.chargedCycles = this.core.cycles;
  }

  /** Runs `action` with time stopped, as a trial must. */
  outsideTime<Result>(action: () => Result): Result {
    const { isInBurst } = this;
    this.isInBurst = false;
    try {
      return action();
    } finally {
      this.isInBurst = isInBurst;
    }
  }

  /** Runs until the handler returns, or the function that TypeScript called. A thread's own code never ends. */
  *execute(): Steps {
    const { cpu, core } = this;
    let sprungAt = NOWHERE;
    try {
      for (;;) {
        if (this.hasLeftHandlers && this.sleepsOnExit()) {
          yield* this.sleep(false);
          continue;
        }
        // A function in TypeScript that stood for a whole handler has returned to EXC_RETURN.
        if (isExceptionReturn(core.pc) && core.ipsr !== 0) return void (this.excReturn = core.pc + 1);
        if (this.halt !== undefined && core.pc !== HOST_RETURN && this.halt.stopsHere()) {
          cpu.pause();
          yield;
          continue;
        }
        const stop = this.burst(core.pc === sprungAt);
        const mustYield = this.charge();
        sprungAt = NOWHERE;
        if (stop === 'exception-return') {
          const { excReturn } = core;
          if (mustYield) yield;
          this.excReturn = excReturn;
          return;
        }
        if (stop === 'svc') this.escalate.supervisorCall();
        else if (stop === 'wfi' || stop === 'wfe') yield* this.sleep(stop === 'wfe', mustYield);
        else if (mustYield) {
          // The core stopped before an instruction, and will stop there again.
        } else if (stop === 'caught') {
          const { pc } = core;
          if (pc === HOST_RETURN) return;
          if (this.halt !== undefined && core.cycles > 0) continue;
          const steps = this.traps.spring();
          if (steps !== undefined) while (steps.next().done !== true) yield;
          if (core.pc === pc) sprungAt = pc;
          if (!cpu.pausesBeforeReturn && cpu.undisturbedCycles > 0 && cpu.status === 'paused') continue;
        } else if (stop === 'fault') this.escalate.fault();
        else if (stop === 'breakpoint') this.escalate.breakpoint();
        yield;
      }
    } catch (error) {
      throw this.escalate.located(error);
    }
  }

  noteEntry(): void {
    this.entries++;
    if (this.isAsleep) this.setAsleep(false);
  }

  private reportSpin(cycles: Cycles): void {
    const { cpu } = this;
    if (cpu.emit.spun === undefined) return;
    this.catchUp();
    cpu.emit.spun({ type: 'spun', at: cpu.now, cycles });
  }

  private burst(passesTrap: boolean): ReturnType<Core['run']> {
    const { core } = this;
    let budget = this.halt?.isStepping ? 1 : this.cpu.undisturbedCycles;
    if (this.overhearsBeforeAlarms !== undefined) {
      const unheardCycles = this.cpu.nextDue - this.cpu.now - OVERHEARD_CYCLES;
      core.overhear = unheardCycles > 0 ? undefined : this.overhearsBeforeAlarms;
      if (unheardCycles > 0) budget = Math.min(budget, unheardCycles);
    }
    this.chargedCycles = 0;
    this.isInBurst = true;
    try {
      return core.run(budget, passesTrap);
    } catch (error) {
      this.catchUp();
      throw error;
    } finally {
      this.isInBurst = false;
    }
  }

  private charge(): boolean {
    const cycles = this.core.cycles - this.chargedCycles;
    return cycles > 0 ? this.cpu.stall(cycles) : this.cpu.dispatchNeeded;
  }

  private sleepsOnExit(): boolean {
    this.hasLeftHandlers = false;
    return (this.hardware.control.scr & SLEEPONEXIT) !== 0 && this.core.ipsr === 0;
  }

  private *sleep(awaitsEvent: boolean, mustYield: boolean = false): Steps {
    const { cpu, core, entries } = this;
    const { nvic, control } = this.hardware;
    const isWoken = (): boolean =>
      this.entries !== entries ||
      (awaitsEvent
        ? core.event || ((control.scr & SEVONPEND) !== 0 && nvic.hasPendingDeviceLine)
        : nvic.hasWakeUp);
    if (mustYield) yield;
    while (!isWoken()) {
      if (!this.isAsleep) this.setAsleep(true);
      cpu.sleep();
      yield;
    }
    if (this.isAsleep) this.setAsleep(false);
  }

  private setAsleep(asleep: boolean): void {
    this.isAsleep = asleep;
    this.cpu.emit.sleepChanged?.({ type: 'sleepChanged', at: this.cpu.now, asleep });
  }
}
