// How the kernel's own code masks interrupts and takes time.
//
// A critical section does all its work at once, and then takes its time with the mask still up. No one who may look at
// the kernel can run meanwhile, so no one can tell. If something falls due in that time, the caller is left owing it,
// and the run loop lifts the mask once it is paid. So a section has one point where it can pause, at its end, and the
// rule for all code here is the same: after `exitCritical` or `spend` says so, `yield` before doing anything more.
import type { Cycles, Processor } from '@rtos/core';
import type { Context, Cpu } from '@rtos/cpu';
import { type Cost, type CostParts, FREE } from './costs/parts';

/** The least that memcpy moves in words. */
const LONG_COPY_BYTES = 16;

export abstract class KernelCode {
  abstract readonly cpu: Cpu;
  abstract readonly processor: Processor;
  /** @internal What each piece of the kernel costs. */
  abstract readonly cost: CostParts;
  /** @internal False if every piece is free. */
  abstract readonly takesTime: boolean;
  /** Charged, and not yet spent. */
  private chargedCycles: Cycles = 0;

  /** The caller must `yield` before it does more: to be preempted, or to be given the time that it owes. */
  get mustYield(): boolean {
    return this.cpu.mustGiveWay;
  }

  /** @deprecated Use `mustYield`. */
  get preempted(): boolean {
    return this.mustYield;
  }

  enterCritical(): void {
    this.processor.enterCritical();
  }

  /** Spends what was charged inside, and the section's own `cost`. True if the caller must `yield`. */
  exitCritical(cost: Cost = this.cost.criticalSection): boolean {
    if (this.takesTime) return this.leaveSection(cost, undefined);
    this.processor.exitCritical();
    return this.cpu.dispatchNeeded;
  }

  /** Does `action` in a critical section, as the last thing that a call does. */
  critical<Result>(action: () => Result, cost?: Cost): Result {
    this.enterCritical();
    const result = action();
    this.exitCritical(cost);
    return result;
  }

  /** @deprecated Use `enterCritical` and `exitCritical`. */
  passCritical(): void {
    this.enterCritical();
    this.exitCritical();
  }

  /** Throws a `Fault` if the running handler may not call the kernel. */
  checkISR(): void {
    this.processor.checkInterruptPriority();
  }

  /** @internal The same section in a `FromISR` call. Gives what `exitCriticalFromISR` needs. */
  enterCriticalFromISR(): number {
    // Putting the mask back undoes raising it, so only time in between could show it.
    return this.takesTime ? this.processor.raiseMask() : 0;
  }

  /** @internal */
  exitCriticalFromISR(saved: number, cost: Cost): boolean {
    return this.takesTime ? this.leaveSection(cost, saved) : this.cpu.dispatchNeeded;
  }

  /** @internal Adds to the time that the next `spend`, or the end of the open section, takes. */
  charge(cost: Cost, times: number = 1): void {
    if (this.takesTime) this.add(cost, cost.cycles * times);
  }

  /** @internal The same for a whole section, whose mask is then left as it is. */
  chargeWhole(cost: Cost): void {
    if (!this.takesTime) return;
    this.add(cost, cost.maskedCycles);
    this.add(cost, cost.cycles);
  }

  /** @internal */
  chargeCopy(bytes: number, isAligned: boolean = true): void {
    if (!this.takesTime || bytes === 0) return;
    const { cost } = this;
    const isLong = isAligned && bytes >= LONG_COPY_BYTES;
    this.charge(isLong ? cost.copyLong : cost.copy);
    this.charge(isLong ? cost.copyLongByte : cost.copyByte, bytes);
  }

  /** @internal Spends what has been charged, and `cost`. True if the caller must `yield`. */
  spend(cost: Cost = FREE): boolean {
    if (!this.takesTime) return this.cpu.mustGiveWay;
    this.add(cost, cost.cycles);
    return this.spendCharged();
  }

  /** @internal Spends the time of the tick's or the switch's handler. The handler may end still owing it. */
  finishHandler(cost: Cost): undefined {
    if (!this.takesTime) return;
    if (this.processor.interrupts.priorityBits > 0)
      return void this.exitCriticalFromISR(this.enterCriticalFromISR(), cost);
    // Where handlers cannot nest they need no mask. Such a port may keep one for each task, and has yet to change it.
    this.chargeWhole(cost);
    this.cpu.context.owe(this.takeCharged());
  }

  /** The running code has gone deeper into its stack than before. */
  protected abstract noteStackUse(context: Context): void;

  private leaveSection(cost: Cost, saved: number | undefined): boolean {
    const { context } = this.cpu;
    this.add(cost, cost.maskedCycles);
    this.spendCharged();
    if (context.owedCycles === 0) this.unmask(saved);
    else this.unmaskWhenPaid(context, saved);
    return this.spend(cost);
  }

  private unmaskWhenPaid(context: Context, saved: number | undefined): void {
    context.onceAllIsPaid(() => this.unmask(saved));
  }

  private unmask(saved: number | undefined): void {
    if (saved === undefined) this.processor.exitCritical();
    else this.processor.restoreMask(saved);
    this.cpu.announce();
  }

  private add({ stackBytes }: Cost, cycles: Cycles): void {
    const { context } = this.cpu;
    this.chargedCycles += cycles;
    if (stackBytes <= context.kernelStackBytes) return;
    context.kernelStackBytes = stackBytes;
    this.noteStackUse(context);
  }

  private spendCharged(): boolean {
    return this.cpu.spend(this.takeCharged());
  }

  private takeCharged(): Cycles {
    const cycles = Math.floor(this.chargedCycles + 0.5);
    this.chargedCycles = 0;
    return cycles;
  }
}
