import type { Address, Board, Cycles, TickTimer } from '@rtos/core';
import { SYSTICK } from './exceptions';
import type { Nvic } from './nvic';
import { REGISTERS, withBits } from './registers';

export const SYST_ENABLE = 1 << 0;
export const SYST_TICKINT = 1 << 1;
export const SYST_CLKSOURCE = 1 << 2;
const SYST_COUNTFLAG = 1 << 16;
const SYST_SKEW = 1 << 30;
export const LARGEST_RELOAD = 0xff_ffff;

/** The 24-bit down-counter behind the tick. Nothing counts: its value is worked out from when it next reaches zero. */
export class SysTick {
  private readonly timer: TickTimer;
  private controlBits: number = 0;
  private reloadValue: number = 0;
  /** The count while it is stopped, or that it last started from. */
  private heldValue: number = 0;
  private firstDueAt: Cycles = Infinity;
  private heldFlag: boolean = false;
  /** When the timer was due as the flag was last looked after. If that has moved on, it has reached zero since. */
  private dueAtLastLook: Cycles = Infinity;

  constructor(
    private readonly board: Board,
    nvic: Nvic,
    private readonly referenceClockDivider: number,
  ) {
    const line = nvic.line(SYSTICK);
    const interrupts = (): boolean => (this.controlBits & SYST_TICKINT) !== 0;
    this.timer = board.addTickTimer(
      () => interrupts() && nvic.pend(line),
      () => interrupts() && !line.pending && nvic.canPreempt(line),
    );
  }

  readWord(address: Address): number {
    if (address === REGISTERS.SYST_CSR) return this.control;
    if (address === REGISTERS.SYST_RVR) return this.reload;
    return address === REGISTERS.SYST_CVR ? this.current : this.calibration;
  }

  writeWord(address: Address, value: number, laneMask: number): void {
    if (address === REGISTERS.SYST_CSR) this.control = withBits(this.controlBits, value, laneMask);
    else if (address === REGISTERS.SYST_RVR) this.reload = withBits(this.reloadValue, value, laneMask);
    else if (address === REGISTERS.SYST_CVR) this.restart();
  }

  /** `SYST_CSR` */
  get control(): number {
    return this.controlBits | (this.reachedZero ? SYST_COUNTFLAG : 0);
  }

  set control(bits: number) {
    const { current, cyclesIntoCount } = this;
    this.controlBits = bits & (SYST_ENABLE | SYST_TICKINT | SYST_CLKSOURCE);
    this.countFrom(current, cyclesIntoCount);
  }

  /** `SYST_RVR`. A new value is used from the next reload. */
  get reload(): number {
    return this.reloadValue;
  }

  set reload(value: number) {
    const { current, cyclesIntoCount } = this;
    this.reloadValue = value & LARGEST_RELOAD;
    this.countFrom(current, cyclesIntoCount);
  }

  /** `SYST_CVR` */
  get current(): number {
    if (this.timer.dueAt === Infinity) return this.firstDueAt === Infinity ? this.heldValue : 0;
    const { countsLeft } = this;
    const hasReloaded = this.heldValue === 0 || this.timer.dueAt !== this.firstDueAt;
    return hasReloaded && countsLeft > this.reloadValue ? 0 : countsLeft;
  }

  /** What any write to `SYST_CVR` does. */
  restart(): void {
    this.countFrom(0);
    this.clearFlag();
  }

  /** What a read of `SYST_CSR` does. */
  clearFlag(): void {
    this.heldFlag = false;
    this.dueAtLastLook = this.timer.dueAt;
  }

  /** Makes the next zero come sooner, as if the counter had been running for a while. */
  advance(cycles: Cycles): void {
    this.schedule(this.timer.dueAt - cycles);
  }

  private get reachedZero(): boolean {
    return this.heldFlag || this.timer.dueAt !== this.dueAtLastLook;
  }

  /** `SYST_CALIB`: the reload value that gives 10 ms on the reference clock, and whether that is inexact. */
  private get calibration(): number {
    const counts = this.board.settings.cpuClockHz / this.cyclesPerReferenceCount / 100;
    if (counts < 1 || counts > LARGEST_RELOAD + 1) return SYST_SKEW;
    return (Math.floor(counts) - 1) | (Number.isInteger(counts) ? 0 : SYST_SKEW);
  }

  private get cyclesPerReferenceCount(): number {
    const { cpuClockHz, sysTickClockHz } = this.board.settings;
    return sysTickClockHz === 0 ? this.referenceClockDivider : cpuClockHz / sysTickClockHz;
  }

  private get cyclesPerCount(): number {
    return this.controlBits & SYST_CLKSOURCE ? 1 : this.cyclesPerReferenceCount;
  }

  /** The half allows for a period that was rounded to whole cycles. */
  private get countsLeft(): number {
    return Math.ceil((this.timer.dueAt - this.board.now - 0.5) / this.cyclesPerCount);
  }

  /** Above 0 only with a clock that is slower than the processor's. */
  private get cyclesIntoCount(): Cycles {
    const { dueAt } = this.timer;
    return dueAt === Infinity ? 0 : this.cyclesIn(this.countsLeft) - (dueAt - this.board.now);
  }

  /** From 0, the counter takes one count to reload. */
  private countFrom(value: number, cyclesIntoCount: Cycles = 0): void {
    this.heldValue = value;
    const counts = value || (this.reloadValue && this.reloadValue + 1);
    const runs = counts > 0 && (this.controlBits & SYST_ENABLE) !== 0;
    const startedAt = this.board.now - (cyclesIntoCount % this.cyclesIn(1));
    this.schedule(runs ? startedAt + this.cyclesIn(counts) : Infinity);
  }

  private schedule(dueAt: Cycles): void {
    this.heldFlag = this.reachedZero;
    this.dueAtLastLook = this.firstDueAt = dueAt;
    if (dueAt === Infinity) this.timer.stop();
    else this.timer.start(dueAt, this.reloadValue === 0 ? Infinity : this.cyclesIn(this.reloadValue + 1));
  }

  private cyclesIn(counts: number): Cycles {
    return Math.max(1, Math.round(counts * this.cyclesPerCount));
  }
}
