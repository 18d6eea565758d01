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
  /** When an instruction last read one for its first time. */
  lastNewAt: Cycles = 0;
  private readonly readAt = new Map<Address, Cycles>();
  private readonly places = new Set<Address>();

  constructor(private readonly machine: Machine) {}

  /** How many different instructions have read a register. */
  get distinctCount(): number {
    return this.places.size;
  }

  readSince(time: Cycles): Address[] {
    return this.addresses.filter((address) => (this.readAt.get(address) as Cycles) >= time);
  }

  beforeLoad(address: Address): void {
    const word = wordOf(address);
    if (word !== this.addresses[0] && !this.machine.peripherals.isUnknownRegister(word)) return;
    this.accessCount++;
    const { pc } = this.machine.core;
    if (!this.places.has(pc)) this.lastNewAt = this.machine.cpu.now;
    this.places.add(pc);
    this.readAt.set(word, (this.lastAt = this.machine.cpu.now));
    if (word !== this.addresses[0])
      this.addresses = [word, ...this.addresses.filter((each) => each !== word)].slice(0, KEPT);
  }

  afterStore(address: Address): void {
    if (this.machine.peripherals.isUnknownRegister(address)) this.accessCount++;
  }
}
