import type { Body } from '@rtos/core';
import { type Kernel, SchedulerApi } from '@rtos/scheduler';
import { startTimerTask } from '@rtos/timers';
import type { Subscription } from 'rxjs';
import { attachInterrupt, type InterruptOptions } from './attach-interrupt';
import { InterruptsApi } from './interrupts-api';

/** What a design's `main` is given. Whatever acts needs `yield*`; properties only inspect. */
export class Rtos extends SchedulerApi {
  readonly interrupts: InterruptsApi;

  constructor(
    kernel: Kernel,
    private readonly subscriptions: Subscription,
  ) {
    super(kernel, kernel.settings.useTimers ? startTimerTask : undefined);
    this.interrupts = new InterruptsApi(kernel);
  }

  /**
   * Wires a device to an interrupt line, enabled. It describes the board and is no call, so it takes no `yield*`.
   *
   * @example
   * rtos.attachInterrupt({ name: 'uart', irq: 5, priority: 0xa0, every: rtos.us(87) }, function* () {
   *   const { woke } = yield* bytes.sendFromISR(0x55);
   *   yield* rtos.yieldFromISR(woke);
   * });
   */
  attachInterrupt<Value = void>(options: InterruptOptions<Value>, handler: Body<[value: Value]>): void {
    attachInterrupt(this.kernel, options, handler, this.subscriptions);
  }
}
