import { type Cycles, type Handler, type HandlerRole, type InterruptLine, type Steps } from '@rtos/core';
import { type CortexMHardware, EXCEPTIONS } from '@rtos/cortex-m';
import type { Context, Cpu } from '@rtos/cpu';
import type { Core, CoreFault } from '@rtos/thumb';
import { FIRST_DEVICE_EXCEPTION } from './architecture';
import type { Instructions } from './instructions';

const ENTRY_CYCLES: Cycles = 12;
const EXIT_CYCLES: Cycles = 12;
const TAIL_CHAIN_CYCLES: Cycles = 6;
const MOST_EXCEPTIONS = 512;

const ROLES: Readonly<Record<number, HandlerRole>> = {
  [EXCEPTIONS.SVCall]: 'start',
  [EXCEPTIONS.PendSV]: 'switch',
  [EXCEPTIONS.SysTick]: 'tick',
};

/** A handler in TypeScript. It returns by the EXC_RETURN that it leaves in LR. */
export type HandlerBody = () => Steps | undefined | void;

/** Exception entry, return and tail chaining: the NVIC says when, and the core moves the registers. */
export class Exceptions {
  /** Hears of a task or handler that loses the processor to an exception, and of its getting it back. */
  preemption: { begins(context: Context): void; ends(context: Context): void } | undefined = undefined;
  /** Hears of each entry, once the frame is on the stack. */
  onEntered: ((irq: number) => void) | undefined = undefined;
  private readonly bodies: (HandlerBody | undefined)[] = [];
  private readonly taken = new Uint8Array(MOST_EXCEPTIONS);
  /** The last handler has returned into another, so its frame is still on the stack. */
  private isChaining: boolean = false;
  private hasPaidExit: boolean = false;
  private entryCycles: Cycles = ENTRY_CYCLES;

  constructor(
    private readonly cpu: Cpu,
    private readonly core: Core,
    private readonly hardware: CortexMHardware,
    private readonly instructions: Instructions,
    private readonly onFault: (fault: CoreFault) => void,
  ) {}

  /** Runs `body` in place of the line's vector. */
  replace(irq: number, body: HandlerBody | undefined): void {
    this.bodies[irq + FIRST_DEVICE_EXCEPTION] = body;
  }

  wasTaken(irq: number): boolean {
    return this.taken[irq + FIRST_DEVICE_EXCEPTION] === 1;
  }

  handlerFor(irq: number, name: string): Handler {
    return { id: this.cpu.newId(), name, role: ROLES[irq] ?? 'device', run: () => this.handle(irq) };
  }

  enter({ irq }: InterruptLine): void {
    const { core, instructions, isChaining } = this;
    const [number, vector] = [irq + FIRST_DEVICE_EXCEPTION, this.hardware.vectorOf(irq)];
    if (!isChaining) this.preemption?.begins(this.cpu.context);
    instructions.noteEntry();
    this.taken[number] = 1;
    this.entryCycles = isChaining && !this.hasPaidExit ? TAIL_CHAIN_CYCLES : ENTRY_CYCLES;
    this.isChaining = false;
    if (isChaining) core.tailChain(number, vector, instructions.excReturn);
    const fault = isChaining ? undefined : core.enterException(number, vector);
    if (fault === undefined) return this.onEntered?.(irq);
    this.onFault(fault);
    const next = this.hardware.nvic.next as InterruptLine;
    if (next.irq !== irq)
      core.tailChain(next.irq + FIRST_DEVICE_EXCEPTION, this.hardware.vectorOf(next.irq), core.lr);
  }

  leave(): void {
    const { cpu, core, instructions } = this;
    const fault = cpu.dispatchNeeded ? undefined : core.returnFromException(instructions.excReturn);
    if (fault !== undefined) this.onFault(fault);
    this.isChaining = cpu.dispatchNeeded;
    if (!this.isChaining) this.preemption?.ends(cpu.context);
    instructions.hasLeftHandlers = !this.isChaining && core.ipsr === 0;
  }

  /** Entry and exit are paid inside the handler, so that they count as its time. One that never pauses needs no steps. */
  private handle(irq: number): Steps | undefined {
    return this.cpu.stall(this.entryCycles) ? this.runBodyAfterPause(irq) : this.runBody(irq);
  }

  private *runBodyAfterPause(irq: number): Steps {
    yield;
    yield* this.runBody(irq) ?? [];
  }

  private runBody(irq: number): Steps | undefined {
    const body = this.bodies[irq + FIRST_DEVICE_EXCEPTION];
    if (body === undefined) return this.finish(this.instructions.execute(), false);
    const steps = body() ?? undefined;
    return steps === undefined && !this.cpu.mustGiveWay ? this.exit(this.core.lr) : this.finish(steps, true);
  }

  private *finish(steps: Steps | undefined, returnsByLr: boolean): Steps {
    if (steps !== undefined) yield* steps;
    const excReturn = returnsByLr ? this.core.lr : this.instructions.excReturn;
    if (this.cpu.mustGiveWay) yield;
    const rest = this.exit(excReturn);
    if (rest !== undefined) yield* rest;
  }

  private exit(excReturn: number): Steps | undefined {
    const paysExit = !this.hardware.nvic.willTailChain;
    if (paysExit && this.cpu.stall(EXIT_CYCLES)) return this.noteExitAfterPause(excReturn);
    return this.noteExit(excReturn, paysExit);
  }

  private *noteExitAfterPause(excReturn: number): Steps {
    yield;
    this.noteExit(excReturn, true);
  }

  private noteExit(excReturn: number, hasPaid: boolean): undefined {
    this.hasPaidExit = hasPaid;
    this.instructions.excReturn = excReturn;
  }
}
