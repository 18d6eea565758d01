import type { Address, BacktraceFrame, Fault } from '@rtos/core';
import { usersFrame } from '../machine/backtrace';
import type { Machine } from '../machine/machine';

const FIRST_DEVICE_EXCEPTION = 16;

/** Ends the run where the firmware has: in `_exit`, or in a `for (;;) {}` that nothing can get it out of. */
export function watchEndings(machine: Machine): void {
  const { image, traps } = machine;
  const exit = image.addressOf('_exit');
  if (exit !== undefined) traps.replace(exit, () => machine.exit(machine.argument(0)));
  for (const address of image.deadLoops) {
    const stop = traps.watch(address, () => {
      const fault = faultOfDeadLoop(machine);
      if (fault) throw fault;
      stop();
    });
  }
}

/** Undefined for a loop that interrupts, and so other tasks, can still break into. */
function faultOfDeadLoop(machine: Machine): Fault | undefined {
  const { core, hardware, image } = machine;
  const backtrace = machine.backtrace();
  const isErrorFunction = ({ function: name }: BacktraceFrame): boolean =>
    image.landmarks.get(image.addressOf(name) as Address) === 'error';
  const errorAt = backtrace.findLastIndex(isErrorFunction);
  if (errorAt >= 0) {
    return machine.fault('assertion', {
      message: `The firmware gave up: it called ${backtrace[errorAt]?.function}, which spins for ever.`,
      fix: 'Mend whatever the calling line checks.',
      source: usersFrame(backtrace.slice(errorAt + 1))?.source,
    });
  }
  const irq = core.ipsr - FIRST_DEVICE_EXCEPTION;
  if (
    core.ipsr !== 0 &&
    hardware.vectorOf(irq) - 1 === image.elf.symbols.functionAt(core.pc)?.address &&
    machine.handlerName(irq) === `IRQ${irq}`
  ) {
    return machine.fault('unhandled-interrupt', {
      message: `Interrupt line ${irq} was taken, and its vector is the default handler, which spins for ever.`,
      fix: 'Write a handler with the name that the vector table has for the line, or leave the line disabled.',
      numbers: { irq },
    });
  }
  if (hardware.nvic.isAtThreadLevel) return undefined;
  return machine.fault('assertion', {
    message: `${backtrace[0]?.function} spins for ever ${core.ipsr === 0 ? 'with interrupts masked' : 'in a handler'}, as a failed assertion does.`,
    fix: 'Mend whatever this line checks.',
  });
}
