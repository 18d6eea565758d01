import type { Address, Fault } from '@rtos/core';
import type { Machine } from '../machine/machine';
import { isOneMacro } from './source-line';
import { ErrorFunctions } from './error-functions';
import { explainUnhandledInterrupt } from './unhandled-interrupt';

/** Ends the run where the firmware has: in `_exit`, in an error function, or in a `for (;;) {}` that nothing can get it out of. */
export function watchEndings(machine: Machine): void {
  const { image, traps } = machine;
  const errors = new ErrorFunctions(machine);
  const exit = image.addressOf('_exit');
  if (exit !== undefined) {
    traps.replace(exit, () => {
      const fault = machine.argument(0) === 0 ? undefined : errors.faultAs('ends the program');
      if (fault) throw fault;
      machine.exit(machine.argument(0));
    });
  }
  for (const address of image.deadLoops) {
    const stop = traps.watch(address, () => {
      const fault = errors.faultAs('spins for ever') ?? faultOfDeadLoop(machine);
      if (fault) throw fault;
      stop();
    });
  }
}

/** Undefined for a loop that interrupts, and so other tasks, can still break into, unless `configASSERT` made it. */
function faultOfDeadLoop(machine: Machine): Fault | undefined {
  const { core, hardware } = machine;
  const unhandled = explainUnhandledInterrupt(machine);
  if (unhandled) return machine.fault('unhandled-interrupt', unhandled);
  const isOpen = hardware.nvic.isAtThreadLevel;
  if (isOpen && !isOfAssertMacro(machine, core.pc)) return undefined;
  const how = isOpen ? '' : core.ipsr === 0 ? ' with interrupts masked' : ' in a handler';
  return machine.fault('assertion', {
    message: `${machine.backtrace().find(({ function: name }) => !/BASEPRI|disable_irq/.test(name))?.function} spins for ever${how}, as a failed configASSERT does.`,
    fix: 'Mend whatever this line checks.',
  });
}

/** Whether the file's `configASSERT` is a bare loop, and this loop comes from a macro. */
function isOfAssertMacro(machine: Machine, pc: Address): boolean {
  const { debug } = machine.elf;
  const unit = debug.unitAt(pc);
  const body = (unit && debug.macrosOf(unit).get('configASSERT')?.body) ?? '';
  return (
    /\b(for|while)\s*\([\s;1]*\)/.test(body) &&
    !/DISABLE|disable|CRITICAL/.test(body) &&
    isOneMacro(machine, pc)
  );
}
