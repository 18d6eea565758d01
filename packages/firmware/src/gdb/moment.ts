import type { Address, Cycles, Id } from '@rtos/core';
import type { Machine } from '../machine/machine';
import { registersOf } from './registers';

/** A point in a run, which any other run of the same firmware also passes. */
export interface Position {
  readonly cycles: Cycles;
  /** The instruction that is about to run. Undefined while none is: in sleep, in the model's kernel, or after a fault. */
  readonly pc: Address | undefined;
}

/** As much of the machine at a position as GDB needs between the steps of one command. */
export interface Moment extends Position {
  /** The task or handler that is running. */
  readonly context: Id;
  /** The task that is running or was interrupted, or `main`. */
  readonly thread: Id;
  readonly registers: Uint32Array;
  readonly stackAddress: Address;
  readonly stack: Uint8Array;
}

/** Enough for GDB to find the caller of most functions. */
const STACK_BYTES = 256;

export function momentOf(machine: Machine, position: Position, thread: Id): Moment {
  const { cpu, core, memory } = machine;
  let length = STACK_BYTES;
  while (length > 0 && !memory.kindAt(core.sp, length)) length -= 4;
  return {
    cycles: position.cycles,
    pc: position.pc,
    context: cpu.context.id,
    thread,
    registers: registersOf(machine),
    stackAddress: core.sp,
    stack: length > 0 ? memory.bytes(core.sp, length).slice() : new Uint8Array(),
  };
}

export function isSame(one: Position, other: Position): boolean {
  return one.cycles === other.cycles && one.pc === other.pc;
}
