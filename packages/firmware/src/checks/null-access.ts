// Most chips have flash at address 0, or show it there, so a null pointer reads the vector table and nothing traps.
import type { Address, Cause, Cycles, Explanation } from '@rtos/core';
import { placeWithin } from '@rtos/elf';
import { formatAddress } from '@rtos/memory';
import type { Machine } from '../machine/machine';
import type { Checker } from './checker';
import { accessByPointer } from './names';
import { forEachWord } from './pointer-search';

/** As far as a member or an element is likely to lie from a null pointer. */
export const NULL_BYTES = 0x400;
const LEAST_TABLE_BYTES = 64;
const VTOR: Address = 0xe000_ed08;
/** From reading VTOR to reading the table that it points to. */
const VTOR_USE_CYCLES: Cycles = 100;
/** From getting NULL to using it. */
const FAILURE_USE_CYCLES: Cycles = 100_000;
/** These read the vector table, or a boot ROM's, by its address. */
const READS_TABLE = /^(rom_|_*bootrom|runtime_init|__aeabi_\w+_init|_*NVIC_GetVector|Reset_?Handler|ResetISR|\w*StartFirstTask|xPortStartScheduler)/;

export function watchNullAccesses(checker: Checker): void {
  const { machine, rtos } = checker;
  const { core, memory, cpu, elf, image } = machine;
  if (memory.kindAt(0) === 'ram') return;
  let vtorReadAt: Cycles = -Infinity;
  /** A read of address 0 is held back: if it runs on through the whole table, it is a copy or a checksum. */
  let held: { next: Address; report?: () => void } | undefined;

  function release(): void {
    const report = held?.report;
    held = undefined;
    report?.();
  }

  function check(address: Address, size: number, isWrite: boolean): void {
    if (!machine.instructions.isInBurst) return;
    if (!isWrite && held && address <= held.next && address + 16 > held.next && address > 0) {
      held.next = Math.max(held.next, address + size);
      if (held.next >= LEAST_TABLE_BYTES) held.report = undefined;
      return;
    }
    release();
    const isMeant = machine.now - vtorReadAt < VTOR_USE_CYCLES || elf.debug.callsAt(core.pc).some((call) => READS_TABLE.test(call.function));
    if (!isWrite && isMeant) return;
    const report = checker.prepareWarning('null-access', () => {
      const outcome = isWrite ? 'The chip has flash there, so the write is lost or faults.' : 'It got bytes of the vector table, and nothing trapped.';
      const { message, ...rest } = explainNullAccess(checker, address, size, isWrite);
      return { message: `${message} ${outcome}`, ...rest };
    });
    if (address === 0 && !isWrite) held = { next: size, report };
    else report();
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
  const tableBytes = elf.symbols.variableAt(0)?.sizeBytes ?? elf.sections.find(({ address, allocated, name }) => address === 0 && allocated && /vec/i.test(name))?.sizeBytes;
  watch.add(0, NULL_BYTES, 'write');
  if (image.reset.vectorTable === 0) watch.add(0, Math.min(NULL_BYTES, tableBytes || LEAST_TABLE_BYTES), 'read');
}

export function explainNullAccess(checker: Checker, address: Address, size: number, isWrite: boolean): Explanation {
  const { machine } = checker;
  const named = accessByPointer(machine, address, size, 0) ?? accessByGlobal(machine, address, size);
  const verb = isWrite ? 'wrote' : 'read';
  const cause = failedAllocation(checker);
  return {
    message: named
      ? `It ${verb} ${named.access}, and "${named.pointer}" is NULL.`
      : `It ${verb} ${formatAddress(address)}, through a NULL pointer.`,
    fix: cause ? 'Check the result of the allocation before using it.' : `Check ${named ? `"${named.pointer}"` : 'the pointer'} for NULL first, or set it before this code can run.`,
    objects: named ? [named.pointer] : [],
    numbers: { address },
    cause,
  };
}

function failedAllocation({ machine, blocks: { failure } }: Checker): Cause | undefined {
  const isRecent = failure?.who.name === machine.cpu.context.name && machine.now - failure.at < FAILURE_USE_CYCLES;
  return isRecent ? { ...failure, action: 'got NULL from an allocation' } : undefined;
}

/** By way of the one global pointer that the running function mentions, and that is NULL. */
function accessByGlobal(machine: Machine, address: Address, size: number): ReturnType<typeof accessByPointer> {
  const { elf, core, memory } = machine;
  const code = elf.symbols.functionAt(core.pc);
  const found = new Map<string, string>();
  forEachWord(machine, { address: code?.address ?? 0, size: code?.sizeBytes ?? 0 }, (word) => {
    const variable = memory.kindAt(word) === 'ram' && memory.peek(word) === 0 ? elf.debug.variableAt(word) : undefined;
    if (variable?.type.kind !== 'pointer') return;
    const { name } = placeWithin({ name: '', address: 0, type: variable.type.target }, address, size);
    found.set(variable.name, name.startsWith('.') ? `${variable.name}->${name.slice(1)}` : `through ${variable.name}`);
  });
  const [[pointer, access] = []] = found;
  return found.size === 1 && pointer && access ? { pointer, access } : undefined;
}
