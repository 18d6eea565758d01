import type { Address, Cycles } from '@rtos/core';
import type { Machine } from '../machine/machine';

const COUNTS_A_SECOND = 1e6;

/** Registers that a loop waits on as on a timer's count. The real rate is unknown, and a microsecond is the usual choice. */
export class Counters {
  private readonly starts = new Map<Address, { at: Cycles; count: number }>();

  constructor(private readonly machine: Machine) {}

  has(address: Address): boolean {
    return this.starts.has(address);
  }

  add(address: Address): void {
    this.starts.set(address, { at: this.machine.now, count: this.machine.memory.read(address) });
  }

  /** After a write. */
  restart(address: Address): void {
    if (this.has(address)) this.add(address);
  }

  /** Before a read. False if it is no counter. */
  update(address: Address): boolean {
    const start = this.starts.get(address);
    if (start === undefined) return false;
    const { now, cpu, peripherals } = this.machine;
    const counts = Math.floor(((now - start.at) * COUNTS_A_SECOND) / cpu.settings.cpuClockHz);
    peripherals.cells.writeWord(address, (start.count + counts) % 2 ** 32);
    return true;
  }
}
