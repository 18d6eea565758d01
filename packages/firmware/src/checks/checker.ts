import type { Cause, Explanation, WarningCode } from '@rtos/core';
import type { Rtos } from '@rtos/system';
import { isUsersFile, usersFrame } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import type { KernelDescription } from '../settings/describe-kernel';
import { HeapBlocks } from './heap-blocks';
import type { Moment } from './moment';

const MOST_REMEMBERED = 1000;

/** What the checks of one run share. */
export class Checker {
  readonly blocks = new HeapBlocks();
  /** The last write that a warning was about, which may be behind a later fault. */
  corruption: Cause | undefined = undefined;
  private readonly explanations = new Map<string, Explanation>();

  constructor(
    readonly machine: Machine,
    readonly rtos: Rtos,
    readonly freeRtos: KernelDescription | undefined,
    readonly hasScheduler: boolean,
  ) {}

  get isOwnKernel(): boolean {
    return this.rtos.kernel.firmware === undefined;
  }

  /** Calls `watcher` at the entry of each of these functions that the file has. */
  onEntry(names: readonly string[], watcher: (name: string) => void): void {
    for (const name of names) {
      const address = this.machine.image.addressOf(name);
      if (address !== undefined) this.machine.traps.watch(address, () => watcher(name));
    }
  }

  /** The user's line that has led to the running instruction. */
  here(): Moment {
    return this.momentAt(this.machine.core.pc);
  }

  /** The same at a function's entry, or just after it has returned. */
  atCall(): Moment {
    return this.momentAt(this.callAddress);
  }

  get callAddress(): number {
    const { core, elf } = this.machine;
    return elf.symbols.functionAt(core.pc)?.address === core.pc ? core.lr - 2 : core.pc - 1;
  }

  warn(code: WarningCode, explain: () => Explanation): void {
    this.prepareWarning(code, explain)();
  }

  /** Gives a function that reports it, as of now. Only the first from each place is put into words. */
  prepareWarning(code: WarningCode, explain: () => Explanation): () => void {
    const { machine, explanations } = this;
    const { at, source, who } = this.here();
    const key = [code, who.name, source ? `${source.file}:${source.line}` : machine.core.pc].join();
    const explanation = explanations.get(key) ?? machine.locate(code, explain());
    if (explanations.size < MOST_REMEMBERED) explanations.set(key, explanation);
    const finding = { code, severity: 'warning', at, who, ...explanation, count: 1 } as const;
    return () => machine.cpu.emit.warned?.({ type: 'warned', at: machine.now, finding });
  }

  noteCorruption(action: string): void {
    this.corruption = { ...this.here(), action };
  }

  private momentAt(address: number): Moment {
    const { machine } = this;
    // Most code is the user's own, and then there is no need to unwind.
    const near = machine.elf.debug.callsAt(address).find(({ source }) => source && isUsersFile(source));
    const { source } = near ?? usersFrame(machine.backtrace()) ?? {};
    return { at: machine.now, who: machine.cpu.context.actor, source };
  }
}
