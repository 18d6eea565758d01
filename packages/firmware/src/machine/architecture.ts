// Numbers from Arm's architecture manuals.

/** Indexes among the core's registers. */
export const [SP, LR, PC] = [13, 14, 15];

/** What IPSR and the vector table call line 0 of the devices. */
export const FIRST_DEVICE_EXCEPTION = 16;

/** The EXC_RETURN of a task that has not used the FPU. */
export const BASIC_EXC_RETURN = 0xffff_fffd;
/** Bits of EXC_RETURN. */
export const USES_PROCESS_STACK = 1 << 2;
export const HAS_BASIC_FRAME = 1 << 4;

/** The Thumb bit alone, as a task starts with. */
export const INITIAL_XPSR = 0x0100_0000;
