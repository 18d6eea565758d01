// The machine's plain accounts of the processor's faults, with the names and causes that debug information can add.
import type { Address } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { counted } from '@rtos/text';
import type { CoreFault } from '@rtos/thumb';
import { SRAM } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import type { FaultAccount } from '../machine/processor-faults';
import type { Checker } from './checker';
import { explainDivision } from './divide-by-zero';
import { accessByPointer, describeAddress, localsOf, valueOf, variableAt } from './names';
import { explainNullAccess, NULL_BYTES } from './null-access';
import { explainTaskOverflow } from './stack-overflow';

const STACK_FILL_WORD = 0xa5a5_a5a5;
const UNALIGN_TRP = 1 << 3;
const [SP, PC] = [13, 15];

export function explainProcessorFaults(checker: Checker): void {
  const { machine } = checker;
  const plainAccountOf = machine.explainFault;
  machine.explainFault = (fault) => ({ ...plainAccountOf(fault), ...explain(checker, fault) });
  machine.amendments.push((code, explanation) => {
    const mayBeCorrupted =
      code === 'bad-address' || code === 'undefined-instruction' || code === 'heap-corrupted';
    return mayBeCorrupted ? { ...explanation, cause: explanation.cause ?? checker.corruption } : explanation;
  });
}

function explain(checker: Checker, fault: CoreFault): Partial<FaultAccount> {
  const { machine } = checker;
  const { kind, access, address = fault.pc } = fault;
  const { running } = machine.stacks;
  const isData = access === 'read' || access === 'write';
  if (kind === 'invalid-state' || (kind === 'bus' && access === 'execute'))
    return explainJump(machine, fault);
  if (isData && address < NULL_BYTES && kind !== 'unaligned' && (kind === 'bus' || machine.core.isPrivileged))
    return { code: 'null-access', ...explainNullAccess(checker, address, 1, access === 'write') };
  if (kind === 'bus' && isData) return explainWildPointer(machine, address, access);
  if (kind === 'unaligned') return explainUnaligned(checker, address, access ?? 'access');
  if (kind === 'divide-by-zero') return explainDivision(machine, 'That traps, as DIV_0_TRP is set.');
  if (kind === 'undefined-instruction') return explainUndefined(checker, fault.pc);
  if (kind === 'stack-limit' && running && machine.core.ipsr === 0)
    return explainTaskOverflow(machine, running, running.stack.address - 4, '');
  return {};
}

function explainWildPointer(machine: Machine, address: Address, access: string): Partial<FaultAccount> {
  const what = `There is no memory at ${formatAddress(address)}, so the ${access} is a bus fault.`;
  const array = [...machine.core.r.subarray(0, SP)]
    .map((value) => ({
      value,
      variable: machine.memory.kindAt(value) && machine.elf.debug.variableAt(value),
    }))
    .find(
      ({ value, variable }) => variable && variable.address === value && variable.type.kind === 'array',
    )?.variable;
  const frame = { registers: machine.core.r };
  const { element, length = 0 } = (array && array.type) || {};
  if (array && element?.sizeBytes) {
    const index = Math.floor((address - array.address) / element.sizeBytes);
    const holder = localsOf(machine, frame).find((local) => valueOf(machine, frame, local) === index >>> 0);
    if (holder) {
      return {
        message: `${what} It is ${array.name}[${index}], as "${holder.name}" has that value, and the array has ${counted(length, 'element')}.`,
        fix: `Check "${holder.name}" against the length of "${array.name}", and where it comes from.`,
        objects: [array.name, holder.name],
      };
    }
  }
  const named = accessByPointer(machine, address, 1);
  return named
    ? { message: `${what} It is ${named.access}.${looksOf(address)}`, objects: [named.pointer] }
    : { message: what + looksOf(address) };
}

/** What a wrong address says of where it came from. */
function looksOf(address: Address): string {
  if (Math.abs(address - STACK_FILL_WORD) < NULL_BYTES)
    return ' That is the fill of a new stack, so the pointer was never set.';
  const text = String.fromCharCode(...[0, 8, 16, 24].map((shift) => (address >>> shift) & 0xff));
  return /^[ -~]{3}[!-~]$/.test(text)
    ? ` Its bytes spell "${text}", so text may have overwritten the pointer.`
    : '';
}

function explainJump(machine: Machine, { kind, pc, from }: CoreFault): Partial<FaultAccount> {
  const { core, memory, unwinder, elf } = machine;
  const halfword = from !== undefined && memory.kindAt(from) ? memory.read(from, 2) : 0;
  const isReturn =
    halfword >> 8 === 0xbd || halfword === 0xe8bd || halfword === 0xf85d || halfword === 0x4770;
  const registers = core.r.slice();
  registers[PC] = from ?? core.lr - 3;
  const frames = [...unwinder.frames({ registers }, core.psp)];
  // A return has given up its frame, and so the way to its callers.
  const backtrace = unwinder.backtrace(isReturn ? frames.slice(0, 1) : frames);
  const target =
    kind === 'invalid-state'
      ? `${formatAddress(pc)} without the Thumb bit`
      : `${formatAddress(pc)}, where there is no code`;
  if (isReturn) {
    const arrays = localsOf(machine, { registers })
      .filter(({ type }) => type.kind === 'array')
      .map(({ name }) => `"${name}"`);
    return {
      message: `${backtrace.at(-1)?.function} returned to ${target}, so its return address on the stack was overwritten.${looksOf(pc)}`,
      fix: `Look for a write past the end of ${arrays.length > 0 ? arrays.join(' or ') : 'one of its locals'}.`,
      backtrace,
    };
  }
  if (pc === 0)
    return {
      message: 'It called a function through a NULL pointer.',
      fix: 'Set the pointer before this code can run, or check it first.',
      backtrace,
    };
  if (kind === 'bus' && pc < SRAM.address) {
    return {
      message: `It jumped to ${target}.`,
      guess: 'The chip may have a boot ROM or a boot loader there, which is not in the file.',
      fix: `If it has, replace the caller in a board file: functions: { ${backtrace.find((frame) => elf.symbols.named(frame.function))?.function}: "return 0;" }. Otherwise check the function pointer.`,
      backtrace,
    };
  }
  const meant = elf.symbols.functionAt(pc);
  if (kind !== 'invalid-state' || meant?.address !== pc)
    return { message: `It jumped to ${target}.${looksOf(pc)}`, backtrace };
  return {
    message: `It jumped to ${meant.name}, at ${target}, which a function's address always has.`,
    fix: 'Set bit 0 of an address that is written as a number, or take the address of the function itself.',
    backtrace,
  };
}

function explainUnaligned(checker: Checker, address: Address, access: string): Partial<FaultAccount> {
  const { hardware } = checker.machine;
  const rule = !hardware.chip.isMainline
    ? 'This core refuses every such access.'
    : hardware.control.ccr & UNALIGN_TRP
      ? 'UNALIGN_TRP is set, so the core refuses every such access.'
      : 'The core allows that for a single word, but not for two or more at once, a floating-point register or an exclusive access.';
  return { message: `It made an unaligned ${access} at ${describeAddress(checker, address)}. ${rule}` };
}

function explainUndefined(checker: Checker, pc: Address): Partial<FaultAccount> {
  const { machine } = checker;
  if (machine.memory.read(pc, 2) >> 8 === 0xde && machine.elf.symbols.functionAt(pc)) {
    return {
      message:
        'It ran a UDF instruction. A compiler puts one for __builtin_trap, and where it has proved that a NULL pointer is used or a division is by zero.',
      fix: 'Mend what this line does, or whatever led to it.',
    };
  }
  const variable = variableAt(machine, pc);
  return variable
    ? {
        message: `It ran the bytes of ${variable.label} as instructions.`,
        fix: 'Check the function pointer or the return address that led there.',
      }
    : {};
}
