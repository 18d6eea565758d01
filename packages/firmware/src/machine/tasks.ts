import type { Address, Id, Region } from '@rtos/core';
import type { Frame } from '@rtos/elf';
import type { CoreChoice } from '../image/chip';
import { BASIC_EXC_RETURN, HAS_BASIC_FRAME, LR, PC } from './architecture';
import type { ChipMemory } from './chip-memory';

/** A task, on either kernel. */
export interface FirmwareTask {
  readonly id: Id;
  readonly name: string;
  /** Of its TCB, whose first word is `pxTopOfStack`. */
  readonly address: Address;
  readonly stack: Region;
  /** The deepest that its stack pointer has been. */
  lowestSp: Address;
}

const CALLEE_SAVED_WORDS = 8;
const FPU_CALLEE_SAVED_BYTES = 64;
/** As far as its context: sixteen regions in two forms. */
const MOST_MPU_SETTINGS_BYTES = 16 * 20 + 8;
const R4 = 4;

const isThreadReturn = (word: number | undefined): boolean =>
  word !== undefined && (word | 0x55) >>> 0 === BASIC_EXC_RETURN;

/** The MPU ports, from V10.6, save a context in the TCB, upwards: CONTROL, R4 to R11, EXC_RETURN, PSP and a copy of the frame. */
export const MPU_CONTEXT = Object.freeze({ words: 19, r4: 1, excReturn: 9, psp: 10, pc: 17 });

/** Where such a context starts, if the task has one. `pxTopOfStack` then points to its end. */
export function contextInTcb(memory: ChipMemory, tcb: Address): Address | undefined {
  const start = (memory.peek(tcb) ?? 0) - 4 * MPU_CONTEXT.words;
  const isInTcb = start > tcb && start < tcb + MOST_MPU_SETTINGS_BYTES;
  return isInTcb && isThreadReturn(memory.peek(start + 4 * MPU_CONTEXT.excReturn)) ? start : undefined;
}

/** Gives the frame of a handler that is about to return to a task that is not running, and where the hardware's frame lies. */
export function savedContextOf(
  memory: ChipMemory,
  core: CoreChoice,
  tcb: Address,
): { frame: Frame; psp: Address } {
  const start = contextInTcb(memory, tcb);
  if (start === undefined) return savedContextAt(memory, core, memory.peek(tcb) ?? 0);
  const word = (index: number): number => memory.peek(start + 4 * index) ?? 0;
  const registers = new Uint32Array(16);
  for (let index = 0; index < CALLEE_SAVED_WORDS; index++)
    registers[R4 + index] = word(MPU_CONTEXT.r4 + index);
  registers[LR] = registers[PC] = word(MPU_CONTEXT.excReturn);
  return { frame: { registers, isCaller: true }, psp: word(MPU_CONTEXT.psp) };
}

/**
 * Reads what FreeRTOS's PendSV handler saved at `top`: R4 to R11, and on some ports EXC_RETURN before or after them. Gives
 * the frame of a handler that is about to return to the task, and where the hardware's frame lies.
 */
function savedContextAt(memory: ChipMemory, core: CoreChoice, top: Address): { frame: Frame; psp: Address } {
  const word = (index: number): number | undefined => memory.peek(top + 4 * index);
  const possible = core.architecture.startsWith('v8')
    ? 1
    : core.architecture === 'v6-M'
      ? 0
      : CALLEE_SAVED_WORDS;
  const excReturnAt = isThreadReturn(word(possible)) && (core.fpu !== 'none' || possible < 2) ? possible : -1;
  const excReturn = excReturnAt < 0 ? BASIC_EXC_RETURN : (word(excReturnAt) as number);
  const firstAt = excReturnAt < CALLEE_SAVED_WORDS ? excReturnAt + 1 : 0;
  const registers = new Uint32Array(16);
  for (let index = 0; index < CALLEE_SAVED_WORDS; index++) registers[R4 + index] = word(firstAt + index) ?? 0;
  registers[LR] = registers[PC] = excReturn;
  const savedBytes = 4 * Math.max(firstAt + CALLEE_SAVED_WORDS, excReturnAt + 1);
  const psp = top + savedBytes + (excReturn & HAS_BASIC_FRAME ? 0 : FPU_CALLEE_SAVED_BYTES);
  return { frame: { registers, isCaller: true }, psp };
}
