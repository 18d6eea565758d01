import type { BacktraceFrame, Explanation } from '@rtos/core';
import { isUsersFile } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import type { Checker } from './checker';
import { localsOf, valueOf } from './names';

const [SP, PC] = [13, 15];

export function watchDivisions(checker: Checker): void {
  const { machine } = checker;
  machine.core.observe({
    onDivideByZero: () =>
      checker.warn('divide-by-zero', () =>
        explainDivision(machine, 'The core gives 0 for that, and nothing traps.'),
      ),
  });
  // Where the compiler's library divides: on a Cortex-M0, and for 64 bits.
  checker.onEntry(['__aeabi_idiv0'], () => reportInLibrary(checker));
  if (machine.image.addressOf('__aeabi_ldiv0') !== machine.image.addressOf('__aeabi_idiv0'))
    checker.onEntry(['__aeabi_ldiv0'], () => reportInLibrary(checker));
}

function reportInLibrary(checker: Checker): void {
  checker.warn('divide-by-zero', () => ({
    backtrace: backtraceFromLibrary(checker.machine),
    message:
      "It divided by zero. The compiler's library gives a meaningless result for that, and nothing traps.",
    fix: 'Test the divisor first.',
  }));
}

/** On a Cortex-M0 the library has pushed R0 and LR, and has no unwinding information that says so. */
function backtraceFromLibrary(machine: Machine): BacktraceFrame[] {
  const { core, memory, unwinder } = machine;
  const backtrace = machine.backtrace();
  if (backtrace.some(({ source }) => source && isUsersFile(source))) return backtrace;
  const registers = core.r.slice();
  registers[SP] = core.sp + 8;
  registers[PC] = (memory.peek(core.sp + 4) ?? 0) & ~1;
  const callers =
    memory.kindAt(registers[PC]) === 'flash' ? unwinder.frames({ registers, isCaller: true }, core.psp) : [];
  return [...backtrace.slice(0, 2), ...unwinder.backtrace(callers)];
}

/** At a `SDIV` or `UDIV`. */
export function explainDivision(machine: Machine, outcome: string): Explanation {
  const { core, memory } = machine;
  const frame = { registers: core.r };
  const register = memory.read(core.pc + 2, 2) & 0xf;
  const zeros = localsOf(machine, frame).filter(
    (local) => local.type.kind === 'integer' && valueOf(machine, frame, local) === 0,
  );
  const inMemory = zeros.filter(({ address }) => address !== undefined);
  const divisor =
    zeros.find((local) => local.register === register) ?? (zeros.length === 1 ? inMemory[0] : undefined);
  const isSure = divisor?.register !== undefined;
  return {
    message: `It divided by ${isSure ? `"${divisor.name}", which is 0` : `zero${divisor ? `, and "${divisor.name}" is 0` : ''}`}. ${outcome}`,
    fix: `Test ${isSure ? `"${divisor.name}"` : 'the divisor'} first.`,
    objects: isSure ? [divisor.name] : [],
  };
}
