import type { Alarm, Cycles, Variation } from '@rtos/core';

/** Asks a variation how late something is, from 0 to `most`. */
export type DelayQuestion = Variation['arrivalDelay'];

/** What timing an arrival needs of the processor. */
export interface AlarmClock {
  readonly now: Cycles;
  addAlarm(ring: () => void): Alarm;
}

/** Arrivals whose time has come, and which a variation may put off, even beyond the next. */
export class LateArrivals {
  /** The soonest last. */
  private readonly dueTimes: Cycles[] = [];
  /** A run that does not explore needs none, and each one slows the clock. */
  private readonly alarm: Alarm | undefined;

  constructor(
    private readonly clock: AlarmClock,
    private readonly name: string,
    private readonly ask: DelayQuestion | undefined,
    private readonly arrive: () => void,
  ) {
    this.alarm = ask && clock.addAlarm(() => this.ring());
  }

  /** One that is due at `nominal`, or up to `most` later. */
  add(nominal: Cycles, most: Cycles): void {
    if (most === 0 || this.ask === undefined) return this.arrive();
    let delay: Cycles = 0;
    const bringForward = (sooner: Cycles): boolean => {
      if (sooner >= delay || nominal + sooner <= this.clock.now) return false;
      this.dueTimes.splice(this.dueTimes.indexOf(nominal + delay), 1);
      this.putOff(nominal + (delay = sooner));
      return true;
    };
    delay = this.ask(this.name, nominal, most, bringForward);
    if (nominal + delay <= this.clock.now) this.arrive();
    else this.putOff(nominal + delay);
  }

  private putOff(dueAt: Cycles): void {
    this.dueTimes.push(dueAt);
    this.dueTimes.sort((a, b) => b - a);
    this.setAlarm();
  }

  private ring(): void {
    while ((this.dueTimes.at(-1) ?? Infinity) <= this.clock.now) {
      this.dueTimes.pop();
      this.arrive();
    }
    this.setAlarm();
  }

  private setAlarm(): void {
    this.alarm?.set(this.dueTimes.at(-1) ?? Infinity);
  }
}
