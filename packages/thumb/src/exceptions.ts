// What the processor does to its registers and stacks at an exception. When one is taken, and which, is for the NVIC to say.

import { causeOf, type FaultCause } from './fault';
import type { DataPath } from './interpret/data-path';
import type { Fpu } from './interpret/fpu';
import type { Interpreter } from './interpret/interpreter';
import { CONTROL, EVENT, EXCLUSIVE, IPSR, LR, PC, SP } from './layout';
import { FPCA, IPSR_BITS, N_PRIV, SPSEL, type State } from './state';
import { STKALIGN } from './system-registers';

/** xPSR comes after them. */
const FRAME_REGISTERS = [0, 1, 2, 3, 12, LR, PC];
const XPSR_INDEX = 7;
const BASIC_FRAME_BYTES = 32;
const EXTENDED_FRAME_BYTES = 104;
/** In a stacked xPSR: a word was left out above the frame, to align it. */
const PADDED = 1 << 9;

/** The bits of EXC_RETURN. */
const [PROCESS_STACK, THREAD_MODE, BASIC_FRAME] = [1 << 2, 1 << 3, 1 << 4];
const EXC_RETURN = 0xffff_ffe1;

export class Exceptions {
  private readonly frame = new Int32Array(BASIC_FRAME_BYTES / 4);

  constructor(
    private readonly state: State,
    private readonly data: DataPath,
    private readonly fpu: Fpu,
    private readonly interpreter: Interpreter,
  ) {}

  enter(exception: number, vector: number): FaultCause | undefined {
    const { state } = this;
    const excReturn =
      EXC_RETURN |
      (state.stack === 'process' ? PROCESS_STACK : 0) |
      (state.isInHandler ? 0 : THREAD_MODE) |
      (state.get(CONTROL) & FPCA ? 0 : BASIC_FRAME);
    let cause: FaultCause | undefined;
    try {
      this.pushFrame(!(excReturn & BASIC_FRAME));
    } catch (thrown) {
      cause = { ...causeOf(thrown), access: 'stacking' };
      if (cause.kind === 'stack-limit') state.words[SP] = state.limitOf(state.stack);
    }
    this.tailChain(exception, vector, excReturn);
    return cause;
  }

  tailChain(exception: number, vector: number, excReturn: number): void {
    const { state } = this;
    state.words[LR] = excReturn;
    state.words[IPSR] = exception;
    state.setControl(state.get(CONTROL) & N_PRIV);
    state.branchTo(vector);
    this.crossBoundary();
  }

  leave(excReturn: number): FaultCause | undefined {
    try {
      return this.isWellFormed(excReturn) && this.popFrame(excReturn)
        ? undefined
        : { kind: 'invalid-return' };
    } catch (thrown) {
      return { ...causeOf(thrown), access: 'unstacking' };
    }
  }

  private isWellFormed(excReturn: number): boolean {
    const lowBits = excReturn & (this.state.features.v8 ? 2 : 3);
    const isToHandlerOnProcessStack = (excReturn & (THREAD_MODE | PROCESS_STACK)) === PROCESS_STACK;
    return lowBits === (this.state.features.v8 ? 0 : 1) && !isToHandlerOnProcessStack;
  }

  private alignsFrames(isExtended: boolean): boolean {
    const { features, system } = this.state;
    return isExtended || features.v8 || !features.main || (system.ccr & STKALIGN) !== 0;
  }

  private pushFrame(isExtended: boolean): void {
    const { state, data, frame } = this;
    const padding = this.alignsFrames(isExtended) ? state.get(SP) & 4 : 0;
    const sp = (state.get(SP) - padding - (isExtended ? EXTENDED_FRAME_BYTES : BASIC_FRAME_BYTES)) | 0;
    this.interpreter.set(SP, sp);
    for (let index = 0; index < FRAME_REGISTERS.length; index++)
      frame[index] = state.get(FRAME_REGISTERS[index] as number);
    frame[XPSR_INDEX] = state.xpsr | (padding ? PADDED : 0);
    data.storeAll(sp, frame);
    if (isExtended) this.fpu.stack(sp + BASIC_FRAME_BYTES);
  }

  /** Gives false, and changes nothing, if the frame is not from the mode that `excReturn` names. */
  private popFrame(excReturn: number): boolean {
    const { state, data, frame } = this;
    const isExtended = state.features.fpu && !(excReturn & BASIC_FRAME);
    const isToThread = (excReturn & THREAD_MODE) !== 0;
    const privilege = state.get(CONTROL) & N_PRIV;
    const isUnprivileged = isToThread && privilege !== 0;
    const sp = state.pointerOf(excReturn & PROCESS_STACK ? 'process' : 'main');
    data.loadAll(sp | 0, frame, isUnprivileged);
    const xpsr = frame[XPSR_INDEX] as number;
    if (isToThread !== ((xpsr & IPSR_BITS) === 0)) return false;
    if (isExtended) this.fpu.unstack(sp + BASIC_FRAME_BYTES, isUnprivileged);

    for (let index = 0; index < FRAME_REGISTERS.length; index++)
      state.words[FRAME_REGISTERS[index] as number] = frame[index] as number;
    state.words[PC] = state.get(PC) & ~1;
    state.xpsr = xpsr;
    state.setControl(privilege | (excReturn & PROCESS_STACK ? SPSEL : 0) | (isExtended ? FPCA : 0));
    const padding = xpsr & PADDED && this.alignsFrames(isExtended) ? 4 : 0;
    state.words[SP] = (sp + (isExtended ? EXTENDED_FRAME_BYTES : BASIC_FRAME_BYTES)) | padding;
    this.crossBoundary();
    return true;
  }

  private crossBoundary(): void {
    this.state.words[EXCLUSIVE] = 0;
    this.state.words[EVENT] = 1;
    this.interpreter.progress.lastBranch = undefined;
  }
}
