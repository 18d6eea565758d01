import type { Address } from '@rtos/core';
import type { Core } from '@rtos/thumb';

/** Hears of the program's stores to single variables, just before each happens. */
export class WordWatch {
  private readonly listeners = new Map<Address, (value: number) => void>();
  private readonly watch: ReturnType<Core['watch']>;

  constructor(core: Core) {
    this.watch = core.watch((address, _size, _isWrite, value) => this.listeners.get(address)?.(value >>> 0));
  }

  add(address: Address, onStore: (value: number) => void): void {
    if (!this.listeners.has(address)) this.watch.add(address, 1, 'write');
    this.listeners.set(address, onStore);
  }

  remove(address: Address): void {
    if (this.listeners.delete(address)) this.watch.remove(address, 1);
  }
}
