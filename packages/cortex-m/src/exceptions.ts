/** The core's own exceptions, numbered as in CMSIS. */
export const SVCALL = -5;
export const PENDSV = -2;
export const SYSTICK = -1;

/** What IPSR and the vector table call a line. */
export const exceptionNumberOf = (irq: number): number => irq + 16;
