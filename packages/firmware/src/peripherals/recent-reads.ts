import type { Address, Cycles } from '@rtos/core';
import type { Machine } from '../machine/machine';
import { type BusListener, wordOf } from './bus';

const KEPT = 3;

/** The unknown registers that were read last. When firmware gives up or sticks, one of them is usually why. */
export class RecentReads implements BusListener {
  /** The latest first. */
  addresses: Address[] = [];
  accessCount: number = 0;
  lastAt: Cycles = -Infinity;
  private readonly places = new Set<Address>();

  constructor(private readonly machine: Machine) {}

  /** How many different instructions have read a register. */
  get distinctCount(): number {
    return this.places.size;
  }

  beforeLoad(address: Address): void {
    const word = wordOf(address);
    if (word !== this.addresses[0] && !this.machine.peripherals.isUnknownRegister(word)) return;
    this.accessCount++;
    this.places.add(this.machine.core.pc);
    this.lastAt = this.machine.cpu.now;
    if (word !== this.addresses[0])
      this.addresses = [word, ...this.addresses.filter((each) => each !== word)].slice(0, KEPT);
  }

  afterStore(address: Address): void {
    if (this.machine.peripherals.isUnknownRegister(address)) this.accessCount++;
  }
}
