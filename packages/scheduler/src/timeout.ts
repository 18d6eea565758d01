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
  /** The moment from which `remaining` counts. */
  private since: { readonly tick: Ticks; readonly wraps: number };

  constructor(
    private readonly kernel: Timekeeper,
    /** What is left, as of the last check. */
    public remaining: Ticks = 0,
  ) {
    this.since = this.now;
  }

  /** @internal For one that firmware keeps in its own memory. */
  countFrom(tick: Ticks, wraps: number): void {
    this.since = { tick, wraps };
  }

  /** @internal */
  get isEndless(): boolean {
    return this.remaining === this.kernel.ticks.max && this.kernel.settings.includeSuspend;
  }

  /** @internal A check now would find nothing changed. */
  get isFresh(): boolean {
    return this.kernel.current?.delayAborted !== true && (this.isEndless || this.ticksPassed === 0);
  }

  /** Takes the time that has passed off `remaining`. An aborted wait counts as expired, once. */
  expired(): boolean {
    if (this.kernel.current?.takeAbort()) return true;
    if (this.isEndless) return false;
    this.remaining = Math.max(0, this.remaining - this.ticksPassed);
    if (this.remaining > 0) this.since = this.now;
    return this.remaining === 0;
  }

  private get now(): Timeout['since'] {
    return { tick: this.kernel.ticks.count, wraps: this.kernel.ticks.wraps };
  }

  /** Once the count has come right round, more has passed than any limit allows. */
  private get ticksPassed(): number {
    const { ticks } = this.kernel;
    const { tick, wraps } = this.since;
    return ticks.wraps > wraps && ticks.count >= tick ? Infinity : ticks.wrap(ticks.count - tick);
  }
}
