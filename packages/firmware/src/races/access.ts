import type { Address, Cycles, SourceLocation } from '@rtos/core';
import type { Context } from '@rtos/cpu';
import type { CoreState } from '@rtos/thumb';
import { isUsersFile } from '../machine/backtrace';
import type { Machine } from '../machine/machine';

/** A load or a store of memory that is on nobody's stack, or of a peripheral's register. */
export interface Access {
  readonly address: Address;
  readonly size: number;
  readonly isWrite: boolean;
  /** What was loaded, or is being stored. */
  readonly value: number;
  /** What the bytes held before. */
  readonly previous: number;
  readonly at: Cycles;
  readonly by: Context;
  readonly pc: Address;
  readonly lr: Address;
  /** The registers just before it, from which it can be tried again. */
  readonly state: CoreState;
}

const COPYING = /^(__aeabi_)?mem(cpy|move|set|clr)/;

export const changes = ({ isWrite, value, previous }: Access): boolean => isWrite && value !== previous;

/** The compiler calls these for the assignment of a structure. */
export const isCopying = ({ image }: Machine, { pc }: Access): boolean =>
  COPYING.test(image.functionAt(pc) ?? '');

/** The user's line that made an access. Undefined for a library's or the kernel's own business. */
export function statementOf(machine: Machine, access: Access): SourceLocation | undefined {
  const calls = machine.elf.debug.callsAt(isCopying(machine, access) ? access.lr - 2 : access.pc);
  return calls.find(({ source }) => source && isUsersFile(source))?.source;
}
