import type { Address, Cycles, FindingCode } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import type { Machine } from '../machine/machine';

/** About as long as a driver's function takes from reading a register to acting on it. */
const RECENT_CYCLES: Cycles = 2000;

/** The findings that a wrong value can bring about. */
const FROM_A_VALUE: readonly FindingCode[] = ['assertion', 'bad-address', 'divide-by-zero', 'null-access', 'heap-overrun'];

/** Says so where a finding comes just after the same code has read a register that no device stands behind. */
export function noteGuesses(machine: Machine): void {
  const { peripherals, cpu } = machine;
  const last = { address: 0 as Address, at: -Infinity, by: cpu.context };
  peripherals.listeners.push({
    beforeLoad(address) {
      if (!peripherals.isUnknownRegister(address)) return;
      last.address = address;
      last.at = cpu.now;
      last.by = cpu.context;
    },
  });
  machine.amendments.push((code, explanation) => {
    if (!FROM_A_VALUE.includes(code) || last.by !== cpu.context || machine.now - last.at > RECENT_CYCLES) return explanation;
    const guess = `This may follow from a guess: it had just read ${formatAddress(last.address)}, a register whose value is made up.`;
    return { guess, ...explanation };
  });
}
