import type { Address } from '@rtos/memory';
import { FPSCR_WRITABLE } from './float/fpscr';
import { CONTROL, EVENT, FPSCR, IPSR, LR, PC, S0, SP, STATE_WORDS } from './layout';
import { IPSR_BITS, type State } from './state';

/** What `save` gives, for `restore`. */
export interface CoreState {
  readonly words: Int32Array;
}

/** A core's registers, as a debugger reaches them: with no check of privilege. All are unsigned. */
export class Registers {
  /** r0 to r15. r13 is the stack pointer in use, and r15 the address of the next instruction. */
  readonly r: Uint32Array;
  /** The bits of S0 to S31. */
  readonly s: Uint32Array;

  /** @internal */
  constructor(private readonly state: State) {
    this.r = new Uint32Array(state.words.buffer, 0, 16);
    this.s = new Uint32Array(state.words.buffer, 4 * S0, 32);
  }

  get pc(): Address {
    return this.state.get(PC) >>> 0;
  }
  set pc(value: Address) {
    this.r[PC] = value & ~1;
  }

  get sp(): Address {
    return this.state.get(SP) >>> 0;
  }
  set sp(value: Address) {
    this.r[SP] = value & ~3;
  }

  get lr(): number {
    return this.state.get(LR) >>> 0;
  }
  set lr(value: number) {
    this.r[LR] = value;
  }

  get xpsr(): number {
    return this.state.xpsr >>> 0;
  }
  set xpsr(value: number) {
    this.state.xpsr = value;
  }

  get ipsr(): number {
    return this.state.get(IPSR);
  }
  set ipsr(value: number) {
    this.state.xpsr = (this.state.xpsr & ~IPSR_BITS) | (value & IPSR_BITS);
  }

  get control(): number {
    return this.state.get(CONTROL);
  }
  set control(value: number) {
    this.state.setControl(value);
  }

  get msp(): Address {
    return this.state.pointerOf('main');
  }
  set msp(value: Address) {
    this.state.setPointer('main', value);
  }

  get psp(): Address {
    return this.state.pointerOf('process');
  }
  set psp(value: Address) {
    this.state.setPointer('process', value);
  }

  get msplim(): Address {
    return this.state.limitOf('main');
  }
  set msplim(value: Address) {
    this.state.setLimit('main', value);
  }

  get psplim(): Address {
    return this.state.limitOf('process');
  }
  set psplim(value: Address) {
    this.state.setLimit('process', value);
  }

  get fpscr(): number {
    return this.state.get(FPSCR) >>> 0;
  }
  set fpscr(value: number) {
    this.state.words[FPSCR] = value & FPSCR_WRITABLE;
  }

  /** The latch that `WFE` waits for. */
  get event(): boolean {
    return this.state.get(EVENT) !== 0;
  }
  set event(value: boolean) {
    this.state.words[EVENT] = Number(value);
  }

  /** Once set above 0, it follows the stack pointer down, and each step is reported to `onDeeperStack`. */
  get lowestMsp(): Address {
    return this.state.lowest.main;
  }
  set lowestMsp(value: Address) {
    this.state.setLowest('main', value);
  }

  get lowestPsp(): Address {
    return this.state.lowest.process;
  }
  set lowestPsp(value: Address) {
    this.state.setLowest('process', value);
  }

  get isPrivileged(): boolean {
    return this.state.isPrivileged;
  }

  /** As `BX` does: bit 0 is the Thumb bit, and any IT block ends. */
  branchTo(address: Address): void {
    this.state.branchTo(address);
  }

  /** Takes the first two words of a vector table. */
  reset(sp: Address, pc: Address): void {
    this.restore({ words: new Int32Array(STATE_WORDS) });
    this.xpsr = 0;
    this.sp = sp;
    this.lr = 0xffff_ffff;
    this.branchTo(pc);
  }

  save(): CoreState {
    return { words: this.state.words.slice(0, STATE_WORDS) };
  }

  restore({ words }: CoreState): void {
    this.state.words.set(words);
    this.state.placeStackFloor();
    this.state.recheckFpu();
    this.state.recheckAccess();
  }
}
