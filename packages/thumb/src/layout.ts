// The core's state is a row of 32-bit words at the start of the memory's store, where the interpreter and translated code
// both find it. These are their numbers. r0 to r12 come first.

export const SP = 13;
export const LR = 14;
export const PC = 15;

// The flags are kept in the forms that cost least to make, since most are never read.
/** N is this word's sign. */
export const NEGATIVE = 16;
/** Z is set when this word is 0. */
export const NOT_ZERO = 17;
/** 0 or 1. */
export const CARRY = 18;
/** V is this, which is 0 or 1, exclusive-or the sign of `OVERFLOW_SIGN`. */
export const OVERFLOW = 19;
export const OVERFLOW_SIGN = 20;
/** The words below this one are those that nearly all code uses. */
export const BUSY_WORDS = 21;

/** Q, as 0 or 1. */
export const SATURATED = 21;
/** The four GE bits. */
export const GREATER_OR_EQUAL = 22;
export const FPSCR = 23;
/** ITSTATE, with `NOT_THUMB` if the Thumb bit is clear. */
export const EXECUTION_STATE = 24;
export const IPSR = 25;
export const CONTROL = 26;
/** Whichever of MSP and PSP is not in use. */
export const OTHER_SP = 27;
export const MSPLIM = 28;
export const PSPLIM = 29;
/** The complement of the address that a load has marked as exclusive, or 0. */
export const EXCLUSIVE = 30;
export const EVENT = 31;
export const S0 = 32;
/** The words below this one are the architecture's. */
export const STATE_WORDS = 64;

/** Two words for what lies between the steps of one floating-point instruction. */
export const FLOAT_SCRATCH = 64;
/** 1 while a floating-point instruction has nothing to check or to preserve first. */
export const FPU_IS_READY = 66;
/** A stack pointer below this needs the interpreter's attention. */
export const STACK_FLOOR = 67;
/** Translated code says here where it branched to, which way it left, and which translation it was. */
export const EXIT_TARGET = 68;
export const EXIT_CODE = 69;
export const EXIT_TRANSLATION = 70;
export const ALL_WORDS = 72;

export const NOT_THUMB = 0x100;

/** The rest of the workspace, in bytes: where translations are found by address, and each instruction's count of cycles. */
export const DIRECTORY_OFFSET = 0x400;
export const DIRECTORY_ENTRIES = 0x4000;
export const COUNTERS_OFFSET = DIRECTORY_OFFSET + 8 * DIRECTORY_ENTRIES;
export const MOST_SITES = 0x3_0000;
