import type { Alarm, Cycles, Variation } from '@rtos/core';
import type { Kernel } from '@rtos/scheduler';

/** Gives the nominal time of each arrival in turn, and then `Infinity`. */
export type Timetable = () => Cycles;

export function periodically(first: Cycles, every: Cycles): Timetable {
  let next = first - every;
  return () => (next += every);
}

export function atTimes(times: readonly Cycles[]): Timetable {
  const latestFirst = times.toSorted((a, b) => b - a);
  return () => latestFirst.pop() ?? Infinity;
}

/** Raises an interrupt by a timetable. A variation may make each arrival late, even later than the next. */
export class Arrivals {
  private readonly alarm: Alarm;
  private nominal: Cycles;
  /** Arrivals that have been put off, the soonest last. */
  private readonly late: Cycles[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly name: string,
    private readonly timetable: Timetable,
    private readonly jitter: Cycles,
    private readonly raise: () => void,
  ) {
    this.nominal = timetable();
    this.alarm = kernel.cpu.addAlarm(() => this.ring());
    this.ring();
  }

  private ring(): void {
    const { late, jitter } = this;
    const { now, variation } = this.kernel;
    for (; this.nominal <= now; this.nominal = this.timetable()) {
      const delay = jitter > 0 && variation ? this.askDelay(variation, this.nominal) : 0;
      if (delay === 0) this.raise();
      else this.putOff(this.nominal + delay);
    }
    for (; late.length > 0 && (late.at(-1) as Cycles) <= now; late.pop()) this.raise();
    this.alarm.set(late.length > 0 ? Math.min(this.nominal, late.at(-1) as Cycles) : this.nominal);
  }

  private askDelay(variation: Variation, nominal: Cycles): Cycles {
    let delay: Cycles = 0;
    const hasten = (sooner: Cycles): boolean => {
      if (sooner >= delay || nominal + sooner <= this.kernel.now) return false;
      this.late.splice(this.late.indexOf(nominal + delay), 1);
      delay = sooner;
      this.putOff(nominal + delay);
      this.alarm.set(Math.min(this.nominal, this.late.at(-1) as Cycles));
      return true;
    };
    return (delay = variation.arrivalDelay(this.name, nominal, this.jitter, hasten));
  }

  private putOff(dueAt: Cycles): void {
    this.late.push(dueAt);
    this.late.sort((a, b) => b - a);
  }
}
