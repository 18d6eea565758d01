// What the real port's PendSV handler pushes under the hardware's frame. Debuggers and the firmware itself can see it.
import type { Address, ContextWord } from '@rtos/core';
import type { CoreChoice } from '../image/chip';
import type { Machine } from '../machine/machine';
import type { Pointers } from './pointers';

/** To thread mode and the process stack, with no registers of the FPU in the frame. */
export const BASIC_EXC_RETURN = 0xffff_fffd;
const HAS_BASIC_FRAME = 1 << 4;
const INITIAL_XPSR = 0x0100_0000;
const LSPACT = 1 << 0;
const [R4, CALLEE_SAVED_COUNT] = [4, 8];
const [S16, FPU_HALF_BYTES] = [16, 64];
const FPU_HALF_CYCLES = 16;
const CALLEE_SAVED = ['R4', 'R5', 'R6', 'R7', 'R8', 'R9', 'R10', 'R11'];
const HARDWARE_FRAME = ['R0', 'R1', 'R2', 'R3', 'R12', 'LR', 'PC', 'xPSR'];
/** The first version whose Cortex-M0 port saves EXC_RETURN. */
const V11_1 = 110100;

export const hasFpuFrame = (excReturn: number): boolean => (excReturn & HAS_BASIC_FRAME) === 0;

/** From the lowest address. */
function pushedRegisters({ architecture, fpu }: CoreChoice, version: number): string[] {
  if (architecture.startsWith('v8')) return ['PSPLIM', 'EXC_RETURN', ...CALLEE_SAVED];
  if (architecture === 'v6-M' && version >= V11_1) return ['EXC_RETURN', ...CALLEE_SAVED];
  return fpu === 'none' ? CALLEE_SAVED : [...CALLEE_SAVED, 'EXC_RETURN'];
}

export class SavedContexts {
  private readonly pushed: readonly string[];
  private readonly pushedBytes: number;
  private readonly r4Offset: number;
  /** Negative where the port does not save it. */
  private readonly excReturnOffset: number;

  constructor(
    protected readonly machine: Machine,
    protected readonly pointers: Pointers,
    version: number,
  ) {
    this.pushed = pushedRegisters(machine.image.core, version);
    this.pushedBytes = 4 * this.pushed.length;
    this.r4Offset = 4 * this.pushed.indexOf('R4');
    this.excReturnOffset = 4 * this.pushed.indexOf('EXC_RETURN');
  }

  /** `pxPortInitialiseStack`: the context of a task that has never run, from the lowest address. */
  initial(entry: Address, parameter: number, returnAddress: Address): ContextWord[] {
    const values: Record<string, number> = {
      EXC_RETURN: BASIC_EXC_RETURN,
      R0: parameter,
      LR: returnAddress,
      PC: entry - (entry % 2),
      xPSR: INITIAL_XPSR,
    };
    return [...this.pushed, ...HARDWARE_FRAME].map((register) => ({
      register,
      value: values[register] ?? 0,
      size: 4,
    }));
  }

  /** Sets `pxTopOfStack`, once the stack holds a context from `top` up. */
  noteTop(tcb: Address, top: Address): void {
    this.pointers.write(tcb, top);
  }

  /** In a handler that has interrupted a task: pushes the rest of its registers. Gives the lowest address of them. */
  save(tcb: Address): Address {
    const { pointers } = this;
    const { core } = this.machine;
    const { r, lr: excReturn } = core;
    const usesFpu = hasFpuFrame(excReturn);
    const top = core.psp - this.pushedBytes - (usesFpu ? FPU_HALF_BYTES : 0);
    pointers.store(top + this.r4Offset, r, R4, CALLEE_SAVED_COUNT);
    if (this.excReturnOffset >= 0) pointers.write(top + this.excReturnOffset, excReturn);
    if (usesFpu) this.saveFpu(top + this.pushedBytes);
    this.noteTop(tcb, top);
    return top;
  }

  /** Pops what `save` pushed, so that the handler returns into that task. */
  restore(tcb: Address): void {
    const { pointers } = this;
    const top = pointers.read(tcb);
    const { core } = this.machine;
    const excReturn = this.excReturnOffset < 0 ? BASIC_EXC_RETURN : pointers.read(top + this.excReturnOffset);
    const usesFpu = hasFpuFrame(excReturn);
    pointers.load(top + this.r4Offset, core.r, R4, CALLEE_SAVED_COUNT);
    if (usesFpu) this.restoreFpu(top + this.pushedBytes);
    core.psp = top + this.pushedBytes + (usesFpu ? FPU_HALF_BYTES : 0);
    core.lr = excReturn;
  }

  private restoreFpu(address: Address): void {
    const { core, cpu } = this.machine;
    this.pointers.load(address, core.s, S16, S16);
    cpu.stall(FPU_HALF_CYCLES);
  }

  /** The port's first FPU instruction makes the hardware fill in the part of its frame that it had only reserved. */
  private saveFpu(address: Address): void {
    const { pointers } = this;
    const { core, hardware } = this.machine;
    const { control } = hardware;
    pointers.store(address, core.s, S16, S16);
    this.machine.cpu.stall(FPU_HALF_CYCLES);
    if ((control.fpccr & LSPACT) === 0) return;
    pointers.store(control.fpcar, core.s, 0, S16);
    pointers.write(control.fpcar + FPU_HALF_BYTES, core.fpscr);
    control.fpccr = (control.fpccr & ~LSPACT) >>> 0;
  }
}
