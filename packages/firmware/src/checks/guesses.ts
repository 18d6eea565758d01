import type { Address, Cycles, FindingCode } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import type { Machine } from '../machine/machine';
import { NULL_BYTES } from './null-access';

/** The findings that a wrong value can bring about, and how long after it was read. A driver's error goes up through calls. */
const RECENT_CYCLES: Partial<Record<FindingCode, Cycles>> = {
  assertion: 2000,
  'divide-by-zero': 2000,
  'heap-overrun': 200,
  'bad-address': 20,
  'null-access': 20,
};
const SYSTEM_SPACE: Address = 0xe000_0000;

/** Says so where a finding comes just after the same code has read an address that neither memory nor a device stands behind. */
export function noteGuesses(machine: Machine): void {
  const { peripherals, cpu } = machine;
  const last = { address: 0 as Address, at: -Infinity, by: cpu.context };
  peripherals.listeners.push({
    beforeLoad(address) {
      if (address < NULL_BYTES || address >= SYSTEM_SPACE || machine.memory.hasDeviceAt(address)) return;
      last.address = address;
      last.at = cpu.now;
      last.by = cpu.context;
    },
  });
  machine.amendments.push((code, explanation) => {
    if (last.by !== cpu.context || machine.now - last.at > (RECENT_CYCLES[code] ?? -1)) return explanation;
    const guess = `This may follow from a guess: it had just read ${formatAddress(last.address)}, whose value is made up.`;
    return { guess, ...explanation };
  });
}
