// Most chips have flash at address 0, or show it there, so a null pointer reads the vector table and nothing traps.
import {
  type Address,
  alignDown,
  type BacktraceFrame,
  type Cause,
  type Cycles,
  type Explanation,
} from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { usersFrame } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import type { Checker } from './checker';
import { accessByPointer, accessThrough } from './names';

/** As far as a member or an element is likely to lie from a null pointer. */
export const NULL_BYTES = 0x400;
const LEAST_TABLE_BYTES = 64;
const COPY_BYTES = LEAST_TABLE_BYTES;
const COPY_CYCLES_PER_BYTE = 100;
const NEAR_CODE_BYTES = 12;
/** The top five bits of `LDR Rt, [PC, #imm]`. */
const LDR_LITERAL = 0b01001;
const VTOR: Address = 0xe000_ed08;
/** From reading VTOR to reading the table that it points to. */
const VTOR_USE_CYCLES: Cycles = 100;
/** From getting NULL to using it. */
const FAILURE_USE_CYCLES: Cycles = 100_000;
/** These read the vector table, or a boot ROM's, by its address. */
const READS_TABLE =
  /^(rom_|_*bootrom|runtime_init|__aeabi_\w+_init|_*NVIC_GetVector|Reset_?Handler|ResetISR|\w*StartFirstTask|xPortStartScheduler)/;

export function watchNullAccesses(checker: Checker): void {
  const { machine, rtos } = checker;
  const { core, memory, cpu, elf, image } = machine;
  if (memory.kindAt(0) === 'ram') return;
  let lastWrite: { by?: string; address: Address; at: Cycles } = { address: 0, at: -Infinity };
  let vtorReadAt: Cycles = -Infinity;
  /** A read is held back for a moment: one that goes on through the table is a copy or a checksum. */
  let held:
    | {
        readonly since: Cycles;
        readonly by: string | undefined;
        readonly bytes: Set<Address>;
        readonly report: () => void;
      }
    | undefined;

  function release(): void {
    const last = held;
    held = undefined;
    if (last && last.bytes.size < COPY_BYTES) last.report();
  }

  function check(address: Address, size: number, isWrite: boolean): void {
    if (!machine.instructions.isInBurst) return;
    const by = image.functionAt(core.pc);
    if (isWrite) {
      // Filling in one member after another is one mistake.
      const goesOn =
        lastWrite.by === by &&
        address > lastWrite.address &&
        machine.now - lastWrite.at < COPY_CYCLES_PER_BYTE;
      lastWrite = { by, address, at: machine.now };
      return goesOn ? undefined : prepare(address, size, true)();
    }
    if (held && (held.by !== by || machine.now > held.since + held.bytes.size * COPY_CYCLES_PER_BYTE))
      release();
    if (held === undefined) {
      if (machine.now - vtorReadAt < VTOR_USE_CYCLES) return;
      if (elf.debug.callsAt(core.pc).some((call) => READS_TABLE.test(call.function))) return;
      held = { since: machine.now, by, bytes: new Set(), report: prepare(address, size, false) };
    }
    for (let offset = 0; offset < size; offset++) held.bytes.add(address + offset);
  }

  function prepare(address: Address, size: number, isWrite: boolean): () => void {
    return checker.prepareWarning('null-access', () => {
      const outcome = isWrite
        ? 'The chip has flash there, so the write is lost or faults.'
        : 'It got bytes of the vector table, and nothing trapped.';
      const { message, ...rest } = explainNullAccess(checker, address, size, isWrite);
      return { message: `${message} ${outcome}`, ...rest };
    });
  }

  machine.peripherals.listeners.push({
    beforeLoad(address, width) {
      if (address === VTOR) vtorReadAt = cpu.now;
      else if (address < NULL_BYTES) check(address, width, false);
    },
    afterStore: (address, _value, width) => address < NULL_BYTES && check(address, width, true),
  });
  rtos.bus.handle({ stopped: release });
  if (memory.kindAt(0) !== 'flash') return;
  const watch = core.watch(check);
  const tableBytes =
    elf.symbols.variableAt(0)?.sizeBytes ??
    elf.sections.find(({ address, allocated, name }) => address === 0 && allocated && /vec/i.test(name))
      ?.sizeBytes;
  watch.add(0, NULL_BYTES, 'write');
  if (image.reset.vectorTable === 0)
    watch.add(0, Math.min(NULL_BYTES, tableBytes || LEAST_TABLE_BYTES), 'read');
}

export function explainNullAccess(
  checker: Checker,
  address: Address,
  size: number,
  isWrite: boolean,
): Explanation {
  const { machine } = checker;
  const backtrace = machine.backtrace();
  const library = backtrace[backtrace.indexOf(usersFrame(backtrace) as BacktraceFrame) - 1]?.function;
  const named = library
    ? undefined
    : (accessByPointer(machine, address, size, 0) ?? accessByGlobal(machine, address, size));
  const verb = isWrite ? 'wrote' : 'read';
  const cause = failedAllocation(checker);
  return {
    message: named
      ? `It ${verb} ${named.access}, and "${named.pointer}" is NULL.`
      : `${library ?? 'It'} ${verb} ${formatAddress(address)}, through a NULL pointer.`,
    fix: cause
      ? 'Check the result of the allocation before using it.'
      : `Check ${named ? `"${named.pointer}"` : 'the pointer'} for NULL first, or set it before this code can run.`,
    objects: named ? [named.pointer] : [],
    numbers: { address },
    cause,
  };
}

function failedAllocation({ machine, blocks: { failure } }: Checker): Cause | undefined {
  const isRecent =
    failure?.who.name === machine.cpu.context.name && machine.now - failure.at < FAILURE_USE_CYCLES;
  return isRecent ? { ...failure, action: 'got NULL from an allocation' } : undefined;
}

/** By way of the one global pointer whose address the code has just loaded, and that is NULL. */
function accessByGlobal(
  machine: Machine,
  address: Address,
  size: number,
): ReturnType<typeof accessByPointer> {
  const { elf, core, memory } = machine;
  const found = new Map<string, string>();
  for (let at = core.pc - NEAR_CODE_BYTES; at < core.pc; at += 2) {
    const halfword = memory.kindAt(at) ? memory.read(at, 2) : 0;
    const word =
      halfword >> 11 === LDR_LITERAL ? (memory.peek(alignDown(at + 4, 4) + 4 * (halfword & 0xff)) ?? 0) : 0;
    const variable =
      memory.kindAt(word) === 'ram' && memory.peek(word) === 0 ? elf.debug.variableAt(word) : undefined;
    if (variable?.type.kind !== 'pointer') continue;
    found.set(variable.name, accessThrough(variable.name, variable.type.target, address, size));
  }
  const [[pointer, access] = []] = found;
  return found.size === 1 && pointer && access ? { pointer, access } : undefined;
}
