import type { Alarm, Cycles, TickTimer } from '@rtos/core';

/** An alarm or a tick timer, which is an alarm with a period. */
export class BenchTimer implements Alarm, TickTimer {
  dueAt: Cycles = Infinity;
  private period: Cycles = Infinity;

  constructor(
    private readonly onDue: () => void,
    readonly takenAtOnce?: () => boolean,
  ) {}

  set(dueAt: Cycles): void {
    this.dueAt = dueAt;
  }

  start(firstAt: Cycles, period: Cycles): void {
    this.dueAt = firstAt;
    this.period = period;
  }

  stop(): void {
    this.dueAt = Infinity;
  }

  ring(): void {
    this.dueAt += this.period;
    this.onDue();
  }
}
