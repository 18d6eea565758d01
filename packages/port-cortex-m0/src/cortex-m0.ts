import { type Address, ARM_LAYOUT, type Board, type ContextWord, type Port } from '@rtos/core';
import { CortexM, type CortexMHardware, registerWord } from '@rtos/cortex-m';

/** Back to thread mode, on the process stack. */
const EXC_RETURN = 0xffff_fffd;

/** There is no BASEPRI, so the kernel masks every interrupt, and any of them may call it. */
export class CortexM0 extends CortexM {
  constructor(board: Board, hardware?: CortexMHardware) {
    super(board, hardware ?? { core: 'cortex-m0' });
  }

  raiseMask(): number {
    const saved = this.interrupts.primask ? 1 : 0;
    this.setKernelMask(true);
    return saved;
  }

  restoreMask(saved: number): void {
    this.setKernelMask((saved & 1) !== 0);
  }

  setKernelMask(masked: boolean): void {
    this.interrupts.setPrimask(masked);
  }

  checkInterruptPriority(): void {}

  override savedContext(entry: Address, parameter: number): ContextWord[] {
    return [registerWord('EXC_RETURN', EXC_RETURN), ...super.savedContext(entry, parameter)];
  }
}

/** The GCC ARM_CM0 port: four priority levels whatever `priorityBits` says, and no system-call ceiling. */
export function cortexM0(): Port {
  return { name: 'cortex-m0', layout: ARM_LAYOUT, reset: (board) => new CortexM0(board) };
}
