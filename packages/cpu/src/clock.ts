import type { Alarm, Cycles, TickTimer } from '@rtos/core';

class ClockAlarm implements Alarm {
  dueAt: Cycles = Infinity;

  constructor(
    readonly ring: () => void,
    private readonly moved: (from: Cycles, to: Cycles) => void,
  ) {}

  set(dueAt: Cycles): void {
    const from = this.dueAt;
    this.dueAt = dueAt;
    this.moved(from, dueAt);
  }
}

/** Cycles since reset, and the alarms that are set on them. There are few alarms, so a scan finds the next. */
export class Clock {
  now: Cycles = 0;
  nextDue: Cycles = Infinity;
  private readonly alarms: ClockAlarm[] = [];

  addAlarm(ring: () => void): Alarm {
    const alarm = new ClockAlarm(ring, (from, to) => {
      if (to < this.nextDue) this.nextDue = to;
      else if (from === this.nextDue) this.nextDue = this.nextDueExcept(undefined);
    });
    this.alarms.push(alarm);
    return alarm;
  }

  /** Rings all that is due, so that it becomes pending together. */
  ringDue(): void {
    const { alarms } = this;
    for (let index = 0; index < alarms.length; index++) {
      const alarm = alarms[index] as ClockAlarm;
      if (alarm.dueAt > this.now) continue;
      alarm.dueAt = Infinity;
      alarm.ring();
    }
    this.nextDue = this.nextDueExcept(undefined);
  }

  nextDueExcept(ignored: Alarm | undefined): Cycles {
    let earliest = Infinity;
    const { alarms } = this;
    for (let index = 0; index < alarms.length; index++) {
      const alarm = alarms[index] as ClockAlarm;
      if (alarm.dueAt < earliest && alarm !== ignored) earliest = alarm.dueAt;
    }
    return earliest;
  }
}

/** The alarm behind the tick, which can be wound on past ticks that nothing would notice. */
export class SkippingTimer implements TickTimer {
  period: Cycles = 0;
  private readonly alarm: Alarm;

  constructor(
    private readonly clock: Clock,
    ring: () => void,
    private readonly takenAtOnce: () => boolean,
  ) {
    this.alarm = clock.addAlarm(() => {
      this.alarm.set(clock.now + this.period);
      ring();
    });
  }

  get dueAt(): Cycles {
    return this.alarm.dueAt;
  }

  start(firstAt: Cycles, period: Cycles): void {
    this.period = period;
    this.alarm.set(firstAt);
  }

  stop(): void {
    this.alarm.set(Infinity);
  }

  /** How many ticks would be taken on time before `end` and before any other alarm. */
  undisturbedTicksBefore(end: Cycles): number {
    const span = Math.min(end, this.clock.nextDueExcept(this.alarm)) - this.dueAt;
    return span > 0 && this.takenAtOnce() ? Math.ceil(span / this.period) : 0;
  }

  /** Moves the clock to the last of the next `count` ticks. */
  skip(count: number): void {
    this.clock.now = this.dueAt + (count - 1) * this.period;
    this.alarm.set(this.clock.now + this.period);
  }
}
