// The calls of rtos.h. They are no part of FreeRTOS, so a program with no kernel at all may use them too.
import type { Operation, Steps } from '@rtos/core';
import type { Rtos } from '@rtos/system';
import type { Attachment } from '../kernel';
import type { Machine } from '../machine/machine';

const LONGEST_NAME_BYTES = 64;

type DesignCall = (rtos: Rtos, first: number, second: number, third: number, machine: Machine) => Operation;

const textAt = ({ memory }: Machine, address: number): string => memory.textAt(address, LONGEST_NAME_BYTES);

/** An upper end of 0 stands for none. */
const CALLS: Readonly<Record<string, DesignCall>> = {
  rtosWork: (rtos, least, most) => rtos.work(least, most || least),
  rtosRaiseAfter(rtos, irq, least, most, machine) {
    machine.hardware.nvic.wire(irq | 0);
    return rtos.raiseAfter(irq | 0, least, most || least);
  },
  rtosRaiseEvery(rtos, irq, period, jitter, machine) {
    machine.hardware.nvic.wire(irq | 0);
    return rtos.kernel.call('raiseEvery', 'any', undefined, () =>
      rtos.delayedInterrupts.raiseEvery(irq | 0, period, jitter),
    );
  },
  rtosLogValue: (rtos, name, value, _, machine) => rtos.logValue(textAt(machine, name), value | 0),
  rtosMark: (rtos, name, _, __, machine) => rtos.mark(textAt(machine, name)),
  rtosMarkStart: (rtos, name, _, __, machine) => rtos.markStart(textAt(machine, name)),
  rtosMarkEnd: (rtos, name, _, __, machine) => rtos.markEnd(textAt(machine, name)),
};

export const serveDesignCalls: Attachment = (machine, rtos) => {
  for (const [name, call] of Object.entries(CALLS)) {
    const entry = machine.image.addressOf(name);
    if (entry === undefined) continue;
    machine.traps.replace(entry, function* (): Steps {
      const { context } = machine.cpu;
      context.line = machine.sourceAt(machine.core.lr - 2);
      yield* call(rtos, machine.argument(0), machine.argument(1), machine.argument(2), machine);
      context.line = undefined;
      machine.returnToCaller();
    });
  }
};
