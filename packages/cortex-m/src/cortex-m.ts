import {
  type Address,
  alignDown,
  type Board,
  type ContextWord,
  type Cycles,
  Fault,
  type Handler,
  type InterruptLine,
  type Mask,
  type Processor,
  type StackImage,
  type Steps,
  unbalancedCriticalExit,
} from '@rtos/core';
import { exceptionNumberOf, PENDSV, SVCALL, SYSTICK } from './exceptions';
import { exceptionFrame, INITIAL_XPSR } from './frame';
import { Nvic, type NvicShape } from './nvic';
import { SystemControl } from './system-control';
import { LARGEST_RELOAD, SYST_CLKSOURCE, SYST_ENABLE, SYST_TICKINT, SysTick } from './systick';

export interface CoreShape extends NvicShape {
  /** What the CPUID register reads. */
  readonly cpuId: number;
}

const LEAST_URGENT = 0xff;
const MAIN_STACK_TOP: Address = 0x2040_0000;
const HARDWARE_FRAME_BYTES = 32;

/** All of a Cortex-M port but its choice of mask: the tick in SysTick, switches in PendSV, and the start through SVC. */
export abstract class CortexM implements Processor {
  readonly interrupts: Nvic;
  protected nesting: number = 0;
  /** Until the scheduler starts, the port's nesting count is far from zero, so leaving a critical section never unmasks. */
  protected started: boolean = false;
  private lastMask: Mask = { level: 0, global: false, nesting: 0 };
  private readonly sysTick: SysTick;
  private readonly pendSv: InterruptLine;

  constructor(
    protected readonly board: Board,
    shape: CoreShape,
  ) {
    this.interrupts = new Nvic(board, shape);
    this.connectCore(SVCALL, 'SVCall', 'start', () => this.startFirstTask());
    this.pendSv = this.connectCore(PENDSV, 'PendSV', 'switch', () =>
      this.underMask(board.kernel.switchContext()),
    );
    const tickLine = this.connectCore(SYSTICK, 'SysTick', 'tick', () => this.underMask(board.kernel.tick()));
    this.sysTick = new SysTick(board, this.interrupts, tickLine);
    board.memory.addDevice(new SystemControl(this.interrupts, this.sysTick, shape.cpuId));
  }

  abstract raiseMask(): number;
  abstract restoreMask(saved: number): void;
  abstract setKernelMask(masked: boolean): void;
  abstract checkInterruptPriority(): void;

  get mask(): Mask {
    const { interrupts, nesting, lastMask } = this;
    const { basepri: level, primask: global } = interrupts;
    if (level === lastMask.level && global === lastMask.global && nesting === lastMask.nesting)
      return lastMask;
    return (this.lastMask = { level, global, nesting });
  }

  dispatch(): void {
    this.interrupts.enter();
  }

  returnFromHandler(): void {
    this.interrupts.leave();
  }

  enterCritical(): void {
    this.setKernelMask(true);
    this.nesting++;
  }

  exitCritical(): void {
    if (this.nesting === 0) throw unbalancedCriticalExit();
    if (--this.nesting === 0 && this.started) this.setKernelMask(false);
  }

  passCritical(): void {
    if (this.started && this.interrupts.isAtThreadLevel) return;
    this.enterCritical();
    this.exitCritical();
  }

  setGlobalMask(masked: boolean): void {
    this.interrupts.setPrimask(masked);
  }

  requestSwitch(): void {
    this.interrupts.pend(this.pendSv);
  }

  *startScheduler(tickLead: Cycles): Steps {
    const { interrupts: nvic } = this;
    nvic.prioritise(this.pendSv, LEAST_URGENT);
    nvic.prioritise(nvic.line(SYSTICK), LEAST_URGENT);
    nvic.prioritise(nvic.line(SVCALL), 0);
    this.startTick(tickLead);
    this.nesting = 0;
    this.started = true;
    // SVC cannot be taken under PRIMASK, so whatever only PRIMASK held off comes first.
    nvic.setPrimask(false);
    if (this.board.dispatchNeeded) yield;
    nvic.pend(nvic.line(SVCALL));
    yield;
  }

  endScheduler(): void {
    this.sysTick.control = 0;
    this.interrupts.unpend(this.interrupts.line(SYSTICK));
    this.interrupts.unpend(this.pendSv);
    this.started = false;
  }

  savedContext(entry: Address, parameter: number): ContextWord[] {
    return exceptionFrame(entry, parameter);
  }

  registers(stack: StackImage | undefined): Record<string, number> {
    const { current, activeLines, primask } = this.interrupts;
    const taskInterrupted = stack !== undefined && current !== undefined;
    const framesOnMainStack = activeLines.length - (taskInterrupted ? 1 : 0);
    return {
      MSP: MAIN_STACK_TOP - framesOnMainStack * HARDWARE_FRAME_BYTES,
      PSP: taskInterrupted ? alignDown(stack.pointer, 8) - HARDWARE_FRAME_BYTES : (stack?.pointer ?? 0),
      xPSR: INITIAL_XPSR | (current ? exceptionNumberOf(current.irq) : 0),
      CONTROL: stack && !current ? 0b10 : 0,
      PRIMASK: primask ? 1 : 0,
    };
  }

  private connectCore(irq: number, name: string, role: Handler['role'], run: Handler['run']): InterruptLine {
    return this.interrupts.line(irq).connect({ id: this.board.newId(), name, role, run }, 0);
  }

  private startFirstTask(): undefined {
    this.board.kernel.startFirstTask();
    this.setKernelMask(false);
  }

  private startTick(lead: Cycles): void {
    const { cpuClockHz, sysTickClockHz, tickRateHz } = this.board.settings;
    const timerHz = sysTickClockHz || cpuClockHz;
    const reload = Math.floor(timerHz / tickRateHz) - 1;
    if (reload < 1 || reload > LARGEST_RELOAD) throw reloadOutOfRange(reload, timerHz);
    const { sysTick } = this;
    sysTick.control = 0;
    sysTick.restart();
    sysTick.reload = reload;
    sysTick.control = SYST_ENABLE | SYST_TICKINT | (sysTickClockHz === 0 ? SYST_CLKSOURCE : 0);
    sysTick.advance(lead);
  }

  /** Kernel work that takes no time cannot be interrupted, and needs no mask. */
  private underMask(steps: Steps | undefined): Steps | undefined {
    return steps && this.maskAround(steps);
  }

  private *maskAround(steps: Steps): Steps {
    this.setKernelMask(true);
    yield* steps;
    this.setKernelMask(false);
    if (this.board.dispatchNeeded) yield;
  }
}

function reloadOutOfRange(reload: number, timerHz: number): Fault {
  const slowestHz = Math.ceil(timerHz / (LARGEST_RELOAD + 1));
  return new Fault('invalid-argument', {
    message: `The tick needs a SysTick reload value of ${reload}, but the register works from 1 to ${LARGEST_RELOAD}. On a device the tick comes at the wrong rate, or never.`,
    fix: `Set configTICK_RATE_HZ from ${slowestHz} to ${Math.floor(timerHz / 2)}, or give SysTick another clock with configSYSTICK_CLOCK_HZ.`,
    numbers: { reload },
  });
}
