import type { Address } from '@rtos/core';
import type { Width } from '@rtos/memory';
import type { DeviceBus } from '../machine/chip-memory';
import type { Machine } from '../machine/machine';
import { isPeripheral, wordOf } from './bus';

export interface RegisterAccess {
  readonly address: Address;
  /** Undefined for a read. */
  readonly value?: number;
}

/** The devices of a trial. A word reads as the trial was given it or last stored it, or else as what is really there. */
export class ScratchBus implements DeviceBus {
  readonly accesses: RegisterAccess[] = [];
  hasWritten: boolean = false;

  constructor(
    private readonly machine: Machine,
    private readonly words: Map<Address, number>,
  ) {}

  peek(address: Address, width: Width): number {
    const word = this.words.get(wordOf(address)) ?? this.machine.memory.read(wordOf(address));
    return ((word >>> (8 * (address % 4))) & (0xffff_ffff >>> (32 - 8 * width))) >>> 0;
  }

  load(address: Address, width: Width): number {
    if (isPeripheral(address)) this.accesses.push({ address });
    return this.peek(address, width);
  }

  store(address: Address, value: number, width: Width): void {
    if (!isPeripheral(address)) return;
    const shift = 8 * (address % 4);
    const lanes = (0xffff_ffff >>> (32 - 8 * width)) << shift;
    this.words.set(
      wordOf(address),
      ((this.peek(wordOf(address), 4) & ~lanes) | ((value << shift) & lanes)) >>> 0,
    );
    this.accesses.push({ address, value });
    this.hasWritten = true;
  }
}
