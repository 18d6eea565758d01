import type { Features } from './description';
import * as word from './layout';
import { ALL_WORDS, NOT_THUMB, SP } from './layout';
import type { SystemRegisters } from './system-registers';

export const [N_PRIV, SPSEL, FPCA] = [1, 2, 4];

export const APSR_FLAGS: number = 0xf800_0000 | 0;
export const APSR_GE = 0x000f_0000;
export const IPSR_BITS = 0x1ff;

export type Stack = 'main' | 'process';

/** The registers, and the rules that tie them together. */
export class State {
  readonly words: Int32Array;
  /** The lowest that each stack pointer has been, or 0 if no one cares. */
  readonly lowest: Record<Stack, number> = { main: 0, process: 0 };
  /** Whether any stack has ever had a floor, and so whether translated code must look at it. */
  hasStackFloor = false;
  /** Whether the MPU is known to allow, or not to allow, all that translated code might do. */
  areBanksOpen: boolean | undefined;

  constructor(
    buffer: ArrayBuffer,
    readonly features: Features,
    readonly system: SystemRegisters,
  ) {
    this.words = new Int32Array(buffer, 0, ALL_WORDS);
  }

  get(index: number): number {
    return this.words[index] as number;
  }

  get isInHandler(): boolean {
    return this.get(word.IPSR) !== 0;
  }

  get isPrivileged(): boolean {
    return this.isInHandler || (this.get(word.CONTROL) & N_PRIV) === 0;
  }

  get stack(): Stack {
    return this.get(word.CONTROL) & SPSEL ? 'process' : 'main';
  }

  /** NZCV. */
  get flags(): number {
    const overflow = this.get(word.OVERFLOW) ^ (this.get(word.OVERFLOW_SIGN) >>> 31);
    return (
      ((this.get(word.NEGATIVE) >>> 31) << 3) |
      (this.get(word.NOT_ZERO) === 0 ? 4 : 0) |
      (this.get(word.CARRY) << 1) |
      overflow
    );
  }

  get xpsr(): number {
    const execution = this.get(word.EXECUTION_STATE);
    return (
      (this.flags << 28) |
      (this.get(word.SATURATED) << 27) |
      ((execution & 3) << 25) |
      (execution & NOT_THUMB ? 0 : 1 << 24) |
      (this.get(word.GREATER_OR_EQUAL) << 16) |
      ((execution & 0xfc) << 8) |
      this.get(word.IPSR)
    );
  }

  set xpsr(value: number) {
    this.setApsr(value, APSR_FLAGS | APSR_GE);
    const it = this.features.main ? ((value >> 25) & 3) | ((value >> 8) & 0xfc) : 0;
    // With no mask, the same bits say how far a multiple transfer had come. We never interrupt one.
    this.words[word.EXECUTION_STATE] = (it & 0xf ? it : 0) | (value & (1 << 24) ? 0 : NOT_THUMB);
    this.words[word.IPSR] = value & IPSR_BITS;
    this.recheckFpu();
    this.recheckAccess();
  }

  setApsr(value: number, parts: number): void {
    const { words, features } = this;
    if (parts & APSR_GE && features.dsp) words[word.GREATER_OR_EQUAL] = (value >> 16) & 0xf;
    if ((parts & APSR_FLAGS) === 0) return;
    words[word.NEGATIVE] = value;
    words[word.NOT_ZERO] = ~value & (1 << 30);
    words[word.CARRY] = (value >> 29) & 1;
    words[word.OVERFLOW] = (value >> 28) & 1;
    words[word.OVERFLOW_SIGN] = 0;
    if (features.main) words[word.SATURATED] = (value >> 27) & 1;
  }

  /** Changing SPSEL changes which stack pointer r13 is. */
  setControl(value: number): void {
    const { words } = this;
    const switchesStack = (this.get(word.CONTROL) ^ value) & SPSEL;
    words[word.CONTROL] = value & (this.features.fpu ? N_PRIV | SPSEL | FPCA : N_PRIV | SPSEL);
    this.recheckFpu();
    this.recheckAccess();
    if (!switchesStack) return;
    const other = this.get(word.OTHER_SP);
    words[word.OTHER_SP] = this.get(SP);
    words[SP] = other;
    this.placeStackFloor();
  }

  /** As `BX` does. */
  branchTo(target: number): void {
    this.words[word.PC] = target & ~1;
    this.words[word.EXECUTION_STATE] = target & 1 ? 0 : NOT_THUMB;
  }

  pointerOf(stack: Stack): number {
    return this.get(stack === this.stack ? SP : word.OTHER_SP) >>> 0;
  }

  setPointer(stack: Stack, value: number): void {
    this.words[stack === this.stack ? SP : word.OTHER_SP] = value & ~3;
  }

  limitOf(stack: Stack): number {
    return this.get(stack === 'main' ? word.MSPLIM : word.PSPLIM) >>> 0;
  }

  /** Only Armv8-M Mainline has limits outside its secure state. */
  setLimit(stack: Stack, value: number): void {
    if (!this.features.v8 || !this.features.main) return;
    this.words[stack === 'main' ? word.MSPLIM : word.PSPLIM] = value & ~7;
    this.placeStackFloor();
  }

  setLowest(stack: Stack, value: number): void {
    this.lowest[stack] = value >>> 0;
    this.placeStackFloor();
  }

  placeStackFloor(): void {
    const floor = Math.max(
      this.stack === 'main' ? this.lowest.main : this.lowest.process,
      this.limitOf(this.stack),
    );
    this.words[word.STACK_FLOOR] = floor;
    if (floor !== 0) this.hasStackFloor = true;
  }

  /** For when the privilege, the priority or the MPU may have changed. */
  recheckAccess(): void {
    this.areBanksOpen = undefined;
  }

  /** Makes the next floating-point instruction go through all its checks. */
  recheckFpu(): void {
    this.words[word.FPU_IS_READY] = 0;
  }
}
