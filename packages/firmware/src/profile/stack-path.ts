import type { Address } from '@rtos/core';
import type { Machine } from '../machine/machine';
import type { OpenCall } from './call-stack';
import type { StackFrame, StackProfile } from './profile';

/** A stack as it was at one moment. Its lines are looked up only if it is still the deepest at the end. */
export interface Snapshot {
  readonly usedBytes: number;
  readonly at: number;
  readonly calls: readonly Pick<OpenCall, 'routine' | 'siteEnd' | 'cfa'>[];
  readonly pc: Address;
  readonly sp: Address;
}

export const EMPTY_STACK: Snapshot = Object.freeze({ usedBytes: 0, at: 0, calls: [], pc: 0, sp: 0 });

const MARGIN = 1.25;
const SIZE_STEP_BYTES = 32;

export function suggestedSizeFor(neededBytes: number): number {
  return Math.ceil((neededBytes * MARGIN) / SIZE_STEP_BYTES) * SIZE_STEP_BYTES;
}

export function profileOfSnapshot(
  machine: Machine,
  { usedBytes, at, calls, pc, sp }: Snapshot,
): StackProfile {
  const top = sp + usedBytes;
  const path = calls.map(({ routine, cfa }, index): StackFrame => {
    const next = calls[index + 1];
    const address = next ? next.siteEnd - 1 : pc;
    const source = address > 0 ? machine.elf.debug.callsAt(address).at(-1)?.source : undefined;
    const bytes = Math.min(top, index === 0 ? top : cfa) - Math.min(top, next?.cfa ?? sp);
    return { function: routine.name, ...(source && { source }), bytes };
  });
  return { usedBytes, at, path };
}
