// Time passes only when code spends it. If nothing falls due meanwhile, the clock simply moves. Otherwise the code owes
// the time and yields, and the run loop pays it off between alarms, so that an interrupt lands on its exact cycle.
import type { Alarm, Cycles, TickTimer } from '@rtos/core';
import { Clock, SkippingTimer } from './clock';
import type { Context } from './context';
import { timeStandsStill } from './faults';
import type { KernelLink } from './options';

/** How many cycles of compiled code make one step, for a caller who looks after each. */
const LONGEST_STEP_CYCLES: Cycles = 256;

/** The part of the processor that is about time. */
export abstract class Timekeeper {
  abstract readonly kernel: KernelLink;
  abstract context: Context;
  dispatchNeeded: boolean = false;
  /** Calls and resumptions since reset. */
  steps: number = 0;

  /** @internal */
  protected readonly clock: Clock = new Clock();
  /** @internal */
  protected endAt: Cycles = 0;
  /** @internal What is left of a `stall`. */
  protected stalledCycles: Cycles = 0;
  /** @internal The caller looks after each step. */
  protected stepping: boolean = false;
  private tickTimer: SkippingTimer | undefined = undefined;
  /** The step by which time must have moved. */
  private lastStepAllowed: number;

  constructor(
    private readonly stepLimit: number,
    private readonly ticksAreFree: boolean,
  ) {
    this.lastStepAllowed = stepLimit;
  }

  get now(): Cycles {
    return this.clock.now;
  }

  /** When the next alarm rings. */
  get nextDue(): Cycles {
    return this.clock.nextDue;
  }

  /** How long code may run before the loop must have a turn. */
  get undisturbedCycles(): Cycles {
    const cycles = Math.min(this.clock.nextDue, this.endAt) - this.clock.now;
    return this.stepping ? Math.min(cycles, LONGEST_STEP_CYCLES) : cycles;
  }

  /** The running context must `yield` before it does more: to be preempted, or to be given the time that it owes. */
  get mustGiveWay(): boolean {
    return this.dispatchNeeded || this.context.owedCycles > 0;
  }

  get pausesBeforeReturn(): boolean {
    return this.mustGiveWay || this.stepping;
  }

  abstract announce(): void;

  addAlarm(ring: () => void): Alarm {
    return this.clock.addAlarm(ring);
  }

  addTickTimer(ring: () => void, takenAtOnce: () => boolean): TickTimer {
    return (this.tickTimer = new SkippingTimer(this.clock, ring, takenAtOnce));
  }

  /** Charges the running context for time. True if it must now `yield`, to be given that time or to be preempted. */
  spend(cycles: Cycles): boolean {
    if (cycles === 0) return this.mustGiveWay;
    const { clock } = this;
    const end = clock.now + cycles;
    if (end >= clock.nextDue || end >= this.endAt || this.pausesBeforeReturn) {
      this.context.owe(cycles);
      return true;
    }
    this.moveClockTo(end);
    return false;
  }

  /** Charges for time that nothing can interrupt, such as an instruction's. True if the context must now `yield`. */
  stall(cycles: Cycles): boolean {
    const { clock } = this;
    const end = clock.now + cycles + this.stalledCycles;
    const limit = Math.min(clock.nextDue, this.endAt);
    const reached = Math.max(clock.now, Math.min(end, limit));
    if (reached > clock.now) this.moveClockTo(reached);
    this.stalledCycles = end - reached;
    return end >= limit || this.dispatchNeeded || this.stepping;
  }

  /** After its next `yield`, the running context sleeps until something is due. */
  sleep(): void {
    this.context.owedCycles = Infinity;
  }

  countStep(): void {
    if (++this.steps > this.lastStepAllowed) throw timeStandsStill(this.context, this.stepLimit);
  }

  /** @internal Gives a context the time that it owes, as far as the next alarm. */
  protected passTime(context: Context): void {
    const { clock } = this;
    const paidAt = clock.now + context.owedCycles;
    const end = Math.min(paidAt, this.endAt);
    if (clock.nextDue < end && !this.stepping && (this.ticksAreFree || this.kernel.ticker.areUnheard))
      this.skipQuietTicks(end);
    this.moveClockTo(Math.min(end, clock.nextDue));
    const woken = paidAt === Infinity && clock.now === clock.nextDue;
    context.stillOwe(woken ? 0 : paidAt - clock.now);
  }

  private skipQuietTicks(end: Cycles): void {
    const timer = this.tickTimer;
    if (timer === undefined || timer.dueAt !== this.clock.nextDue) return;
    // A tick that takes time may still be running when the next thing is due, so the last is then taken.
    const undisturbed = timer.undisturbedTicksBefore(end) - (this.ticksAreFree ? 0 : 1);
    const count = Math.min(undisturbed, this.kernel.ticker.quietTicks());
    if (count <= 0) return;
    this.announce();
    timer.skip(count);
    this.kernel.ticker.countQuietTicks(count, timer.period);
  }

  private moveClockTo(time: Cycles): void {
    this.announce();
    this.clock.now = time;
    this.lastStepAllowed = this.steps + this.stepLimit;
  }
}
