import type { Address } from '@rtos/core';
import type { Core } from '@rtos/thumb';

/** Runs in place of the code at an address. If it leaves the PC where it is, that code runs after all. */
export type TrapHandler = () => Iterator<void> | undefined | void;

interface Trap {
  watchers: (() => void)[];
  handler: TrapHandler | undefined;
}

/** The addresses at which the core stops, so that TypeScript can look on or take over. */
export class Traps {
  private readonly traps = new Map<Address, Trap>();
  /** By return address, and then by stack pointer, which tells one task's call from another's. */
  private readonly returns = new Map<Address, Map<Address, (() => void)[]>>();

  constructor(private readonly core: Core) {}

  /** Calls `watcher` just before the instruction at `address`, and before any handler. Gives a way to stop. */
  watch(address: Address, watcher: () => void): () => void {
    const trap = this.trapAt(address);
    trap.watchers = [...trap.watchers, watcher];
    return () => {
      trap.watchers = trap.watchers.filter((each) => each !== watcher);
      if (trap.watchers.length === 0 && !trap.handler && this.traps.delete(address))
        this.core.release(address);
    };
  }

  /** The last handler that an address is given is the one that runs. */
  replace(address: Address, handler: TrapHandler): void {
    this.trapAt(address).handler = handler;
  }

  isReplaced(address: Address): boolean {
    return this.traps.get(address)?.handler !== undefined;
  }

  /** From a function's entry: calls `watcher` once this call has returned. */
  afterReturn(watcher: () => void): void {
    const { lr, sp } = this.core;
    const calls = this.returns.get(lr - 1) ?? this.watchReturnsTo(lr - 1);
    calls.set(sp, [watcher, ...(calls.get(sp) ?? [])]);
  }

  /** @internal Does what is to be done at the PC. */
  spring(): ReturnType<TrapHandler> {
    const trap = this.traps.get(this.core.pc);
    if (trap === undefined) return undefined;
    for (const watcher of trap.watchers) watcher();
    return trap.handler?.();
  }

  private watchReturnsTo(address: Address): Map<Address, (() => void)[]> {
    const calls = new Map<Address, (() => void)[]>();
    this.returns.set(address, calls);
    this.watch(address, () => {
      const watchers = calls.get(this.core.sp) ?? [];
      calls.delete(this.core.sp);
      for (const watcher of watchers) watcher();
    });
    return calls;
  }

  private trapAt(address: Address): Trap {
    const known = this.traps.get(address);
    if (known) return known;
    const trap: Trap = { watchers: [], handler: undefined };
    this.traps.set(address, trap);
    this.core.catchAt(address);
    return trap;
  }
}
