import type { Body, Operation, TickDuration } from '@rtos/core';
import type { IsrResult } from '@rtos/queue';
import { type Kernel, type KernelAccess, Task } from '@rtos/scheduler';
import { CommandQueue } from './commands';

/** `xTimerPendFunctionCall`: has the timer task run `body`. False if its queue stayed full for the whole wait. */
export function pendFunctionCall(
  { kernel }: KernelAccess,
  body: Body,
  wait: TickDuration = 0,
): Operation<boolean> {
  return kernel.call('xTimerPendFunctionCall', 'task', undefined, () =>
    commandsOf(kernel).post({ kind: 'call', body }, wait),
  );
}

/** `xTimerPendFunctionCallFromISR` */
export function pendFunctionCallFromISR({ kernel }: KernelAccess, body: Body): Operation<IsrResult> {
  return kernel.call('xTimerPendFunctionCallFromISR', 'isr', undefined, () => deferFromISR(kernel, body));
}

/** The same from inside another `FromISR` call, for objects that leave their work to the timer task. */
export function deferFromISR(kernel: Kernel, body: Body): IsrResult {
  return commandsOf(kernel).postFromISR({ kind: 'call', body });
}

/** `xTimerGetTimerDaemonTaskHandle`. Undefined until the scheduler starts. */
export function timerTaskOf({ kernel }: KernelAccess): Task | undefined {
  return kernel.daemon && Task.of(kernel, kernel.daemon);
}

function commandsOf(kernel: Kernel): CommandQueue {
  kernel.require('useTimers');
  kernel.require('includePendFunctionCall');
  return kernel.service(CommandQueue);
}
