/** The registers of one function that is under way. */
export interface Frame {
  /** R0 to R15. In a caller, only those that calls preserve can be trusted. */
  readonly registers: ArrayLike<number>;
  /** Whether R15 is a return address, and not the next instruction of the innermost function. */
  readonly isCaller?: boolean;
}

export interface Unwound {
  /** Its R15 is without the Thumb bit, unless it is an EXC_RETURN value, which is left as it is. */
  readonly caller: Frame;
  /** The stack pointer as it was when the function was called. */
  readonly cfa: number;
  readonly frameBytes: number;
  /** Whether the file has no frame information here, so that the function's instructions had to tell. */
  readonly guessed: boolean;
}

export const [SP, LR, PC] = [13, 14, 15];

/** An address inside the instruction that a frame is at. A call may be the last of its function. */
export function addressOf({ registers, isCaller }: Frame): number {
  return (((registers[PC] ?? 0) & ~1) - (isCaller ? 1 : 0)) >>> 0;
}

/** Where a function keeps its caller's registers, at one of its instructions. */
export interface FrameLayout {
  readonly cfaRegister: number;
  readonly cfaOffset: number;
  /** A register that is left out has not changed. */
  readonly saved: ReadonlyMap<number, SavedIn>;
}

/** An offset from the CFA, another register, or nowhere. */
export type SavedIn = { readonly offset: number } | { readonly register: number } | 'lost';
