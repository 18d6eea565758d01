import type { Alarm, Cycles } from '@rtos/core';
import type { Kernel } from '@rtos/scheduler';
import type { Observer } from 'rxjs';

/**
 * Turns an observable's values into interrupts. Each waits for the run loop, so that it never lands in the middle of a
 * kernel call, and then overwrites `latest` as it would a data register.
 */
export class Inlet<Value> implements Partial<Observer<Value>> {
  latest: Value | undefined = undefined;
  private readonly waiting: Value[] = [];
  private readonly alarm: Alarm;
  private freeAt: Cycles = 0;
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly spacing: Cycles,
    private readonly raise: () => void,
  ) {
    this.alarm = kernel.cpu.addAlarm(() => this.deliver());
  }

  next(value: Value): void {
    this.waiting.push(value);
    this.wake();
  }

  /** The observable is part of the design, so its error stops the run like any other exception. */
  error(error: unknown): void {
    this.failure = { error };
    this.wake();
  }

  private wake(): void {
    this.alarm.set(Math.max(this.kernel.now, this.freeAt));
  }

  private deliver(): void {
    const { now } = this.kernel;
    if (this.waiting.length === 0 && this.failure) throw this.failure.error;
    while (this.waiting.length > 0 && this.freeAt <= now) {
      this.latest = this.waiting.shift();
      this.freeAt = now + this.spacing;
      this.raise();
    }
    if (this.waiting.length > 0 || this.failure) this.wake();
  }
}
