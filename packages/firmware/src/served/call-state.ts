import type { Address } from '@rtos/core';
import type { Context } from '@rtos/cpu';

/** What a task, a handler or `main` has given to the call that it is in. */
export class CallState {
  /** For messages. */
  callName: string = '';
  /** The stack pointer, below which the kernel's own frames would lie. */
  callerSp: Address = 0;
  /** Where what it receives goes. */
  target: Address = 0;
  /** `pxHigherPriorityTaskWoken` */
  woken: Address = 0;

  constructor(readonly context: Context) {}

  /** Accounts for the stack that the kernel has used since the last time. Only tasks keep such an account. */
  settle(): void {
    this.context.kernelStackBytes = 0;
  }
}
