import type { Address, ContextWord } from '@rtos/core';
import { MPU_CONTEXT } from '../../machine/tasks';
import { BASIC_EXC_RETURN, SavedContexts } from '../saved-context';

/** Past `pxTopOfStack`, and four regions in two forms. */
const CONTEXT_OFFSET = 4 + 4 * 20;
const FRAME_WORDS = 8;
const [R4, CALLEE_SAVED_COUNT] = [4, 8];
const NOT_PRIVILEGED = 1 << 0;
const ON_PROCESS_STACK = 1 << 1;

const wordAt = (tcb: Address, index: number): Address => tcb + CONTEXT_OFFSET + 4 * index;

/** The protected port saves a context in the TCB, where no task can forge it. Only the hardware's frame is on the stack. */
export class TcbContexts extends SavedContexts {
  override initial(entry: Address, parameter: number, returnAddress: Address): ContextWord[] {
    return super.initial(entry, parameter, returnAddress).slice(-FRAME_WORDS);
  }

  override noteTop(tcb: Address, psp: Address): void {
    const { pointers } = this;
    pointers.write(tcb, wordAt(tcb, MPU_CONTEXT.words));
    pointers.write(wordAt(tcb, MPU_CONTEXT.excReturn), BASIC_EXC_RETURN);
    pointers.write(wordAt(tcb, MPU_CONTEXT.psp), psp);
    pointers.copy(wordAt(tcb, MPU_CONTEXT.psp + 1), psp, 4 * FRAME_WORDS);
  }

  /** The saved CONTROL comes first. */
  notePrivilege(tcb: Address, isPrivileged: boolean): void {
    this.pointers.write(wordAt(tcb, 0), ON_PROCESS_STACK | (isPrivileged ? 0 : NOT_PRIVILEGED));
  }

  override save(tcb: Address): Address {
    const { core } = this.machine;
    this.notePrivilege(tcb, (core.control & NOT_PRIVILEGED) === 0);
    this.pointers.store(wordAt(tcb, MPU_CONTEXT.r4), core.r, R4, CALLEE_SAVED_COUNT);
    this.noteTop(tcb, core.psp);
    return core.psp;
  }

  override restore(tcb: Address): void {
    const { pointers } = this;
    const { core } = this.machine;
    core.psp = pointers.read(wordAt(tcb, MPU_CONTEXT.psp));
    pointers.copy(core.psp, wordAt(tcb, MPU_CONTEXT.psp + 1), 4 * FRAME_WORDS);
    pointers.load(wordAt(tcb, MPU_CONTEXT.r4), core.r, R4, CALLEE_SAVED_COUNT);
    core.lr = pointers.read(wordAt(tcb, MPU_CONTEXT.excReturn));
    core.control = pointers.read(wordAt(tcb, 0)) & NOT_PRIVILEGED;
  }
}
