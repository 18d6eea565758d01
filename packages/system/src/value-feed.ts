import type { Alarm, Cycles } from '@rtos/core';
import type { Observer } from 'rxjs';
import { type AlarmClock, type DelayQuestion, LateArrivals } from './late-arrivals';

export interface FeedTiming {
  readonly name: string;
  /** The least time between two values. */
  readonly spacing: Cycles;
  readonly jitter: Cycles;
  readonly ask: DelayQuestion | undefined;
}

/**
 * Turns an observable's values into interrupts. Each waits for the run loop, so that it never lands in the middle of a
 * kernel call, and then overwrites `latest` as it would a data register. One that is late holds up those behind it.
 */
export class ValueFeed<Value> implements Partial<Observer<Value>> {
  latest: Value | undefined = undefined;
  private readonly waiting: Value[] = [];
  private readonly alarm: Alarm;
  private readonly arrivals: LateArrivals;
  /** `Infinity` while a value is on its way. */
  private freeAt: Cycles = 0;
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    private readonly clock: AlarmClock,
    private readonly timing: FeedTiming,
    private readonly raise: () => void,
  ) {
    this.alarm = clock.addAlarm(() => this.release());
    this.arrivals = new LateArrivals(clock, timing.name, timing.ask, () => this.deliver());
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
    const hasMore = this.waiting.length > 0 || this.failure !== undefined;
    this.alarm.set(hasMore ? Math.max(this.clock.now, this.freeAt) : Infinity);
  }

  private release(): void {
    const { now } = this.clock;
    if (this.waiting.length === 0 && this.failure) throw this.failure.error;
    while (this.waiting.length > 0 && this.freeAt <= now) {
      this.freeAt = Infinity;
      this.arrivals.add(now, this.timing.jitter);
    }
    this.wake();
  }

  private deliver(): void {
    this.latest = this.waiting.shift();
    this.freeAt = this.clock.now + this.timing.spacing;
    this.raise();
    this.wake();
  }
}
