import type { Explanation } from '@rtos/core';
import type { Machine } from '../machine/machine';
import type { Checker } from './checker';
import { localsOf, valueOf } from './names';

export function watchDivisions(checker: Checker): void {
  const { machine } = checker;
  machine.core.observe({
    onDivideByZero: () => checker.warn('divide-by-zero', () => explainDivision(machine, 'The core gives 0 for that, and nothing traps.')),
  });
  // Where the compiler's library divides: on a Cortex-M0, and for 64 bits.
  checker.onEntry(['__aeabi_idiv0'], () => reportInLibrary(checker));
  if (machine.image.addressOf('__aeabi_ldiv0') !== machine.image.addressOf('__aeabi_idiv0'))
    checker.onEntry(['__aeabi_ldiv0'], () => reportInLibrary(checker));
}

function reportInLibrary(checker: Checker): void {
  checker.warn('divide-by-zero', () => ({
    message: "It divided by zero. The compiler's library gives a meaningless result for that, and nothing traps.",
    fix: 'Test the divisor first.',
  }));
}

/** At a `SDIV` or `UDIV`. */
export function explainDivision(machine: Machine, outcome: string): Explanation {
  const { core, memory } = machine;
  const frame = { registers: core.r };
  const register = memory.read(core.pc + 2, 2) & 0xf;
  const zeros = localsOf(machine, frame).filter((local) => local.type.kind === 'integer' && valueOf(machine, frame, local) === 0);
  const inMemory = zeros.filter(({ address }) => address !== undefined);
  const divisor = zeros.find((local) => local.register === register) ?? (zeros.length === 1 ? inMemory[0] : undefined);
  const isSure = divisor?.register !== undefined;
  return {
    message: `It divided by ${isSure ? `"${divisor.name}", which is 0` : `zero${divisor ? `, and "${divisor.name}" is 0` : ''}`}. ${outcome}`,
    fix: `Test ${isSure ? `"${divisor.name}"` : 'the divisor'} first.`,
    objects: isSure ? [divisor.name] : [],
  };
}
