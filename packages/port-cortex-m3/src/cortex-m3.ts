import { ARM_LAYOUT, type Board, type Cycles, type Port, type StackImage, type Steps } from '@rtos/core';
import { CortexM, type CortexMHardware } from '@rtos/cortex-m';
import { aboveCeiling, checkCeiling, splitPriorities, taskCallInInterrupt } from './faults';

/** The kernel masks with BASEPRI, so interrupts above its ceiling always get through, and must not call it. */
export class CortexM3 extends CortexM {
  private readonly ceiling: number;

  constructor(board: Board, hardware?: CortexMHardware) {
    super(board, hardware ?? { core: 'cortex-m3', priorityBits: board.settings.priorityBits });
    this.ceiling = board.settings.maxSyscallInterruptPriority;
  }

  override enterCritical(): void {
    const inHandler = this.interrupts.activeLines.length > 0;
    if (inHandler && this.nesting === 0 && this.started) throw taskCallInInterrupt(this.board.callName);
    super.enterCritical();
  }

  raiseMask(): number {
    const saved = this.interrupts.basepri;
    this.setKernelMask(true);
    return saved;
  }

  restoreMask(saved: number): void {
    this.interrupts.setBasepri(saved);
  }

  setKernelMask(masked: boolean): void {
    this.interrupts.setBasepri(masked ? this.ceiling : 0);
  }

  /** The port learns its limits as the scheduler starts. Until then, both are 0. */
  checkInterruptPriority(): void {
    const { board, started, interrupts } = this;
    const { current, prigroup } = interrupts;
    if (started && current && current.irq >= 0 && current.priority < this.ceiling)
      throw aboveCeiling(board, current);
    if (prigroup === 0) return;
    const largestGrouping = started ? Math.max(0, 7 - board.settings.priorityBits) : 0;
    if (prigroup > largestGrouping) throw splitPriorities(board, prigroup, largestGrouping);
  }

  override *startScheduler(tickLead: Cycles): Steps {
    checkCeiling(this.board.settings);
    yield* super.startScheduler(tickLead);
  }

  override registers(stack: StackImage | undefined): Record<string, number> {
    return { ...super.registers(stack), BASEPRI: this.interrupts.basepri };
  }
}

/** The GCC ARM_CM3 port. `priorityBits` and `maxSyscallInterruptPriority` in the settings describe the device. */
export function cortexM3(): Port {
  return { name: 'cortex-m3', layout: ARM_LAYOUT, reset: (board) => new CortexM3(board) };
}
