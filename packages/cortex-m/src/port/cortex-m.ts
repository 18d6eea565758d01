import {
  type Address,
  alignDown,
  type Board,
  type ContextWord,
  type Cycles,
  type Handler,
  type InterruptLine,
  type Mask,
  type MemoryAccess,
  type Processor,
  type StackImage,
  type Steps,
  unbalancedCriticalExit,
} from '@rtos/core';
import type { Chip } from '../cores';
import { exceptionNumberOf, PENDSV, SVCALL, SYSTICK } from '../exceptions';
import { CortexMHardware } from '../hardware';
import type { Refusal } from '../mpu-refusal';
import type { Nvic, NvicShape } from '../nvic';
import { checkDesignAccess, hardwareForDesigns } from './design-hardware';
import { exceptionFrame, INITIAL_XPSR } from './frame';
import { setUpTick } from './tick';

export interface CoreShape extends NvicShape {
  /** What the CPUID register reads. */
  readonly cpuId: number;
}

const LEAST_URGENT = 0xff;
const MAIN_STACK_TOP: Address = 0x2040_0000;
const HARDWARE_FRAME_BYTES = 32;

const chipOf = (given: Chip | CoreShape): Chip =>
  'core' in given ? given : { ...given, core: given.hasGrouping ? 'cortex-m3' : 'cortex-m0' };

/** All of FreeRTOS's port but its choice of mask: the tick in SysTick, switches in PendSV, and the start through SVC. */
export abstract class CortexM implements Processor {
  readonly hardware: CortexMHardware;
  readonly interrupts: Nvic;
  protected nesting: number = 0;
  /** Until the scheduler starts, the port's nesting count is far from zero, so leaving a critical section never unmasks. */
  protected started: boolean = false;
  private lastMask: Mask = { level: 0, global: false, nesting: 0 };
  private readonly pendSv: InterruptLine;

  /** On hardware that has a `handlerFor` hook, the vector table decides who handles what, and the port connects nothing. */
  constructor(
    protected readonly board: Board,
    core: Chip | CoreShape | CortexMHardware,
  ) {
    this.hardware = core instanceof CortexMHardware ? core : hardwareForDesigns(board, chipOf(core));
    this.interrupts = this.hardware.nvic;
    this.pendSv = this.interrupts.line(PENDSV);
    if (this.hardware.hooks.handlerFor) return;
    this.connectCore(SVCALL, 'SVCall', 'start', () => this.svcHandler());
    this.connectCore(PENDSV, 'PendSV', 'switch', () => this.pendSvHandler());
    this.connectCore(SYSTICK, 'SysTick', 'tick', () => this.sysTickHandler());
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

  get willTailChain(): boolean {
    return this.interrupts.willTailChain;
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

  /** @deprecated Call `enterCritical` and `exitCritical`. */
  passCritical(): void {
    this.enterCritical();
    this.exitCritical();
  }

  setGlobalMask(masked: boolean): void {
    this.interrupts.setPrimask(masked);
  }

  checkAccess(address: Address, size: number, access: MemoryAccess): void {
    if (this.hardware.mpu.isEnabled) this.checkAccessBy({ isPrivileged: true }, address, size, access);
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
    this.hardware.sysTick.control = 0;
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

  protected checkAccessBy(
    code: Pick<Refusal, 'isPrivileged' | 'regionNames'>,
    address: Address,
    size: number,
    access: MemoryAccess,
  ): void {
    checkDesignAccess(this.board, this.hardware, { address, size, access }, code);
  }

  /** `vPortSVCHandler` */
  protected svcHandler(): Steps | undefined {
    this.board.kernel.startFirstTask();
    this.setKernelMask(false);
    return undefined;
  }

  /** `xPortPendSVHandler` */
  protected pendSvHandler(): Steps | undefined {
    return this.underMask(this.board.kernel.switchContext());
  }

  /** `xPortSysTickHandler` */
  protected sysTickHandler(): Steps | undefined {
    return this.underMask(this.board.kernel.tick());
  }

  /** `vPortSetupTimerInterrupt` */
  protected startTick(lead: Cycles): void {
    setUpTick(this.hardware.sysTick, this.board.settings, lead);
  }

  private connectCore(irq: number, name: string, role: Handler['role'], run: Handler['run']): void {
    this.interrupts.line(irq).connect({ id: this.board.newId(), name, role, run }, 0);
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
