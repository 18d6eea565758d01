import { Bus } from '@rtos/bus';
import { type Body, cyclesIn, type Duration, type Operation } from '@rtos/core';
import { type Kernel, SchedulerApi } from '@rtos/scheduler';
import { startTimerTask } from '@rtos/timers';
import type { Subscription } from 'rxjs';
import { attachInterrupt, type InterruptOptions } from './attach-interrupt';
import { DelayedInterrupts } from './delayed-interrupts';
import { InterruptsApi } from './interrupts-api';

/** Marks and values are no calls, so they are done at once. A `yield*` in front of one does no harm. */
const DONE: Operation = { [Symbol.iterator]: () => ({ next: () => ({ done: true, value: undefined }) }) };

/** What a design's `main` is given. Whatever acts needs `yield*`; properties only inspect. */
export class Rtos extends SchedulerApi {
  readonly interrupts: InterruptsApi;
  /** @internal `raiseAfter` without a call, for whatever runs firmware. */
  readonly delayedInterrupts: DelayedInterrupts;

  constructor(
    kernel: Kernel,
    private readonly subscriptions: Subscription,
    /** @internal For what looks on at firmware from inside the run. */
    readonly bus: Bus = new Bus(),
  ) {
    super(kernel, kernel.settings.useTimers ? startTimerTask : undefined);
    this.interrupts = new InterruptsApi(kernel);
    this.delayedInterrupts = new DelayedInterrupts(kernel);
  }

  /**
   * Wires a device to an interrupt line, enabled. It describes the board and is no call, so it takes no `yield*`.
   *
   * @example
   * rtos.attachInterrupt({ name: 'uart', irq: 5, level: 10, every: '87us' }, function* () {
   *   const { woke } = yield* bytes.sendFromISR(0x55);
   *   yield* rtos.yieldFromISR(woke);
   * });
   */
  attachInterrupt<Value = void>(options: InterruptOptions<Value>, handler: Body<[value: Value]>): void {
    attachInterrupt(this.kernel, options, handler, this.subscriptions);
  }

  /**
   * Stands for starting a transfer: the interrupt, given by name or number, comes that much later. With `most` it is a
   * range, of which a plain run takes `least`, and exploring tries the rest.
   *
   * @example
   * yield* rtos.raiseAfter('sdio', '2ms', '120ms');
   * yield* done.take('250ms');
   */
  raiseAfter(interrupt: string | number, least: Duration, most: Duration = least): Operation {
    const { settings } = this;
    return this.kernel.call('raiseAfter', 'any', undefined, () =>
      this.delayedInterrupts.raiseAfter(interrupt, cyclesIn(least, settings), cyclesIn(most, settings)),
    );
  }

  /** Logs a named value, for traces, exports and statistics. Like the marks, it takes no time and needs no `yield*`. */
  logValue(name: string, value: number): Operation {
    const { emit, now: at } = this.kernel;
    emit.valueLogged?.({ type: 'valueLogged', at, name: String(name), value: Number(value) });
    return DONE;
  }

  /** Names this moment. */
  mark(name: string): Operation {
    const { emit, now: at, cpu } = this.kernel;
    emit.marked?.({ type: 'marked', at, name: String(name), source: cpu.locate() });
    return DONE;
  }

  /** Starts a named interval. Any task or handler may end it. */
  markStart(name: string): Operation {
    const { emit, now: at, cpu } = this.kernel;
    emit.intervalStarted?.({ type: 'intervalStarted', at, name: String(name), source: cpu.locate() });
    return DONE;
  }

  /** Ends the interval that `markStart` started. */
  markEnd(name: string): Operation {
    const { emit, now: at } = this.kernel;
    emit.intervalEnded?.({ type: 'intervalEnded', at, name: String(name) });
    return DONE;
  }
}
