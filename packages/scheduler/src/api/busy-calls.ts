// The calls that designs make most. Each is a constant, so that making it creates no function.
import type { Cycles, Ticks } from '@rtos/core';
import type { CallKind } from '@rtos/cpu';
import { delay } from '../delays';
import { wholeNumber } from '../faults';
import type { Kernel } from '../kernel';

type KernelCall<Argument> = CallKind<void, undefined, Kernel, Argument>;

export const WORK: KernelCall<Cycles> = {
  name: 'work',
  scope: 'any',
  body: (_, { cpu }, cycles) => void cpu.spend(wholeNumber('work', 'a number of cycles', cycles)),
};

/** A plain run takes the least. */
export function workWithin({ cpu, variation }: Kernel, least: Cycles, most: Cycles): void {
  wholeNumber('work', 'a number of cycles', least);
  wholeNumber('work', 'the end of a range', most, least);
  cpu.spend(least + (variation?.extraWork(cpu.context.name, least, most - least) ?? 0));
}

export const YIELD: KernelCall<void> = {
  name: 'taskYIELD',
  scope: 'task',
  body: (_, kernel) => kernel.requestSwitch(),
};

export const YIELD_FROM_ISR: KernelCall<boolean> = {
  name: 'portYIELD_FROM_ISR',
  scope: 'isr',
  body(_, kernel, woke) {
    if (!woke) return;
    kernel.emit.switchRequested?.({ type: 'switchRequested', at: kernel.now });
    kernel.requestSwitch();
  },
};

export const DELAY: KernelCall<Ticks> = {
  name: 'vTaskDelay',
  scope: 'task',
  body(_, kernel, ticks) {
    kernel.require('includeDelay');
    return delay(kernel, kernel.ticksIn(ticks));
  },
};
