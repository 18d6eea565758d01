import type { Steps } from '@rtos/core';
import { codeOf } from './faults';
import type { Kernel } from './kernel';
import { freeDeletedTasks } from './lifecycle';

/** On a device this loop spins. Here it sleeps after any pass that a further pass would only repeat. */
export function* idleTask(kernel: Kernel): Steps {
  const { cpu, lists, settings, hooks } = kernel;
  if (kernel.spend(kernel.cost.idleTask)) yield;
  for (;;) {
    const { switchCount, now } = kernel;
    kernel.idleIsBusy = false;
    if (lists.terminating.length > 0) yield* freeDeletedTasks(kernel);
    if (!settings.usePreemption || (settings.idleShouldYield && lists.readyAt(0).length > 1)) {
      kernel.requestSwitch();
      yield;
    }
    if (hooks.idle) {
      yield* codeOf(hooks.idle(), 'the idle hook');
      cpu.context.line = undefined;
    }
    if (kernel.switchCount === switchCount && kernel.now === now && !kernel.idleIsBusy) {
      cpu.sleep();
      yield;
    }
  }
}
