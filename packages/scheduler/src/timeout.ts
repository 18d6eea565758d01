import type { Settings, Ticks } from '@rtos/core';
import type { Tcb } from './tcb';
import type { TickCounter } from './tick-counter';

/** What a timeout needs of the kernel. */
interface Timekeeper {
  readonly settings: Settings;
  readonly ticks: TickCounter;
  readonly current: Tcb | undefined;
}

/** A time limit that lasts over several waits, and over a wrap of the tick count (`TimeOut_t`). */
export class Timeout {
  private startedAt: Ticks;
  private wraps: number;

  constructor(
    private readonly kernel: Timekeeper,
    /** What is left, as of the last check. */
    public remaining: Ticks = 0,
  ) {
    this.startedAt = kernel.ticks.count;
    this.wraps = kernel.ticks.wraps;
  }

  /** Takes the time that has passed off `remaining`. An aborted wait counts as expired. */
  expired(): boolean {
    const { ticks, current, settings } = this.kernel;
    if (current?.delayAborted) {
      current.delayAborted = false;
      return true;
    }
    if (this.remaining === ticks.max && settings.includeSuspend) return false;
    const wentFullCircle = ticks.wraps !== this.wraps && ticks.count >= this.startedAt;
    const elapsed = ticks.wrap(ticks.count - this.startedAt);
    if (wentFullCircle || elapsed >= this.remaining) {
      this.remaining = 0;
      return true;
    }
    this.remaining -= elapsed;
    this.startedAt = ticks.count;
    this.wraps = ticks.wraps;
    return false;
  }
}
