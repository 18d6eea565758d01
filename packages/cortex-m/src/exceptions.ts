/** The core's own exceptions, numbered as in CMSIS: below the device's lines, which start at 0. */
export const NMI = -14;
export const HARD_FAULT = -13;
export const MEM_MANAGE = -12;
export const BUS_FAULT = -11;
export const USAGE_FAULT = -10;
export const SVCALL = -5;
export const DEBUG_MONITOR = -4;
export const PENDSV = -2;
export const SYSTICK = -1;

/** The `irq` of each of the core's own exceptions, under Arm's name for it. */
export const EXCEPTIONS = Object.freeze({
  NMI,
  HardFault: HARD_FAULT,
  MemManage: MEM_MANAGE,
  BusFault: BUS_FAULT,
  UsageFault: USAGE_FAULT,
  SVCall: SVCALL,
  DebugMonitor: DEBUG_MONITOR,
  PendSV: PENDSV,
  SysTick: SYSTICK,
});

/** What IPSR and the vector table call a line. */
export const exceptionNumberOf = (irq: number): number => irq + 16;

export const isAlwaysEnabled = (irq: number): boolean =>
  irq === NMI || irq === HARD_FAULT || irq === SVCALL || irq === PENDSV || irq === SYSTICK;

/** NMI and HardFault keep theirs, which no register can reach. */
export const priorityAtReset = (irq: number): number => (irq === NMI ? -2 : irq === HARD_FAULT ? -1 : 0);
