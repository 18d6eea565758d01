import type { Actor, Explanation } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import type { Checker } from '../checks/checker';
import { extentAt } from '../checks/names';
import { type Access, statementOf } from './access';
import type { Race } from './judge';

const describe = ({ kind, name }: Actor): string => (kind === 'main' ? 'main' : `${kind} "${name}"`);

const format = (value: number): string => (value < 0x1_0000 ? String(value) : formatAddress(value));

/** Such as `"stats.count"`. With `isWhole`, the variable that the access is a part of. */
function nameOf(checker: Checker, { address, size }: Access, isWhole: boolean): string {
  const { elf, memory } = checker.machine;
  if (memory.kindAt(address) === undefined) return `the register at ${formatAddress(address)}`;
  const extent = extentAt(checker, address);
  if (extent?.name === undefined)
    return extent ? `byte ${address - extent.address} of ${extent.label}` : formatAddress(address);
  return `"${(isWhole ? undefined : elf.debug.placeAt(address, size)?.name) ?? extent.name}"`;
}

export function explainRace(checker: Checker, { kind, first, intrusion, second }: Race): Explanation {
  const { machine } = checker;
  const subject = nameOf(checker, first, kind !== 'lost-update');
  const [victim, intruder] = [describe(first.by.actor), describe(intrusion.by.actor)];
  const verb = intrusion.isWrite ? 'wrote' : 'read';
  const message = {
    'lost-update':
      `An update of ${subject} is lost: ${victim} read ${format(first.value)}, ${intruder} came between and wrote ` +
      `${format(intrusion.value)}, and ${victim} then stored ${format(second.value)}, going by the old value.`,
    'torn-read': `One statement of ${victim} read ${subject} in parts, and ${intruder} changed it in between. It got part of the old value and part of the new.`,
    'torn-write': `One statement of ${victim} wrote ${subject} in parts, and ${intruder} ${verb} it in between, when it was half old and half new.`,
  }[kind];
  const cure =
    first.by.kind === 'interrupt'
      ? 'taskENTER_CRITICAL_FROM_ISR, or give both interrupts one priority'
      : intrusion.by.kind === 'interrupt'
        ? 'a critical section that masks the interrupt'
        : 'a critical section or a mutex, in both tasks';
  return {
    message,
    fix: `Make the whole ${kind === 'lost-update' ? 'read-modify-write' : 'statement'} indivisible with ${cure}. "volatile" does not do that.`,
    objects: [subject.replaceAll('"', ''), first.by.name, intrusion.by.name],
    numbers: { address: first.address, firstAccessAt: first.at },
    source: statementOf(machine, second),
    cause: {
      at: intrusion.at,
      who: intrusion.by.actor,
      action: `${verb} ${nameOf(checker, intrusion, false)}`,
      source: statementOf(machine, intrusion) ?? machine.sourceAt(intrusion.pc),
    },
  };
}
