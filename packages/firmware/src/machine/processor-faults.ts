import type { Explanation, FaultCode } from '@rtos/core';
import type { FaultCause } from '@rtos/cortex-m';
import { formatAddress } from '@rtos/memory';
import type { CoreFault } from '@rtos/thumb';

/** A fault of the processor, as a finding gives it. */
export interface FaultAccount extends Explanation {
  readonly code: FaultCode;
}

const USAGE_CAUSES = {
  'undefined-instruction': 'UNDEFINSTR',
  'invalid-state': 'INVSTATE',
  'invalid-return': 'INVPC',
  'no-coprocessor': 'NOCP',
  unaligned: 'UNALIGNED',
  'divide-by-zero': 'DIVBYZERO',
  'stack-limit': 'STKOF',
} as const;

const ACCESS_CAUSES = {
  read: { bus: 'PRECISERR', protection: 'DACCVIOL' },
  write: { bus: 'PRECISERR', protection: 'DACCVIOL' },
  execute: { bus: 'IBUSERR', protection: 'IACCVIOL' },
  stacking: { bus: 'STKERR', protection: 'MSTKERR' },
  unstacking: { bus: 'UNSTKERR', protection: 'MUNSTKERR' },
  'lazy-stacking': { bus: 'LSPERR', protection: 'MLSPERR' },
} as const;

/** The status bit that the hardware sets. */
export function causeOf({ kind, access = 'read' }: CoreFault): FaultCause {
  return kind === 'bus' || kind === 'protection' ? ACCESS_CAUSES[access][kind] : USAGE_CAUSES[kind];
}

export function accountOf({ kind, pc, address = pc, access = 'read' }: CoreFault): FaultAccount {
  const where = formatAddress(address);
  const numbers = { address };
  switch (kind) {
    case 'bus':
      return {
        code: 'bad-address',
        message:
          access === 'execute'
            ? `The program jumped to ${where}, where there is no code.`
            : `There is no memory at ${where}, so the ${access} is a bus fault.`,
        fix: 'Check the pointer: it may be uninitialised, out of date or overwritten.',
        numbers,
      };
    case 'invalid-state':
      return {
        code: 'bad-address',
        message: `The program jumped to ${formatAddress(pc)} without the Thumb bit, which a function's address always has.`,
        fix: 'Check the function pointer or return address: it may be null or overwritten.',
        numbers,
      };
    case 'invalid-return':
      return {
        code: 'bad-address',
        message: 'A handler returned with an EXC_RETURN value or a frame that the processor refuses.',
        fix: 'Check what overwrote the stack, or what the handler left in LR.',
      };
    case 'unaligned':
      return {
        code: 'unaligned-access',
        message: `The ${access} at ${where} is not aligned, and this core refuses that.`,
        fix: 'Copy the bytes with memcpy, and do not cast their address to a wider type.',
        numbers,
      };
    case 'divide-by-zero':
      return {
        code: 'divide-by-zero',
        message: 'A division by zero trapped, as DIV_0_TRP is set.',
        fix: 'Test the divisor first.',
      };
    case 'stack-limit':
      return {
        code: 'stack-overflow',
        message: 'The stack pointer would have passed its limit register.',
        fix: 'Give the stack more room.',
      };
    case 'no-coprocessor':
      return {
        code: 'undefined-instruction',
        message: 'A floating-point instruction ran while the FPU is off.',
        fix: 'Turn it on first, with SCB->CPACR |= 0xF << 20.',
      };
    case 'undefined-instruction':
      return {
        code: 'undefined-instruction',
        message: `The instruction at ${formatAddress(pc)} is undefined on this core.`,
        fix: 'Check for a jump into data, for __builtin_trap, or for code that was compiled for another core.',
        numbers,
      };
    case 'protection':
      return {
        code: 'memory-protection',
        message: `The MPU refused the ${access} at ${where}.`,
        fix: 'Give the code a region that allows it, or mend the pointer.',
        numbers,
      };
  }
}
