import type { Machine } from '../machine/machine';
import { onTrial } from '../machine/trial';

/** Lets `action` run the core on, with time stopped and no device to be reached, and then takes it all back. */
export function lookAhead<Result>(machine: Machine, action: (step: () => boolean) => Result): Result {
  const { core, memory, traps } = machine;
  const { bus } = memory;
  const peek = (address: number, width: 1 | 2 | 4): number => bus?.peek(address, width) ?? 0;
  /** False where it cannot go on: at a served call, a fault, or the end of a handler. */
  const step = (): boolean =>
    !traps.isReplaced(core.pc) && ['budget', 'requested', 'wfi', 'wfe'].includes(core.step());
  return onTrial(machine, { peek, load: peek, store: () => {} }, () => action(step));
}
