import type { Explanation, Handler, InterruptLine } from '@rtos/core';

/** How whatever runs instructions joins the hardware. A design needs none of it. */
export interface HardwareHooks {
  /** Asked once for a line that has no handler, when it is first enabled or made pending. */
  handlerFor?(irq: number): Handler;
  /** The place to stack a frame: `line` is not yet active. A fault that is raised here is taken first, if it is the more urgent. */
  beforeEntry?(line: InterruptLine): void;
  /** The place to unstack one: `line` is no longer active, and `Board.dispatchNeeded` says whether a tail chain follows. */
  afterReturn?(line: InterruptLine): void;
  /** A register that instructions depend on was written: VTOR, SCR, CCR, CPACR, FPCCR, FPCAR or FPDSCR. */
  controlChanged?(): void;
  /** The MPU was turned on or off, or was changed while it is on. */
  mpuChanged?(): void;
  /** The MPU was turned on with a region whose base is not a multiple of its size. Each is told once. */
  misalignedRegion?(explanation: Explanation): void;
  /** SYSRESETREQ was written. */
  resetRequested?(): void;
  /** Receives each byte written to an enabled ITM port. To have it is to be a debugger that has turned tracing on. */
  itmByte?(port: number, byte: number): void;
}
