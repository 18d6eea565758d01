import type { Cycles } from '@rtos/core';
import type { AlarmClock, LateArrivals } from './late-arrivals';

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

/** Hands each arrival of a timetable on when its time comes. */
export function followTimetable(
  clock: AlarmClock,
  timetable: Timetable,
  jitter: Cycles,
  arrivals: LateArrivals,
): void {
  let nominal = timetable();
  const ring = (): void => {
    for (; nominal <= clock.now; nominal = timetable()) arrivals.add(nominal, jitter);
    alarm.set(nominal);
  };
  const alarm = clock.addAlarm(ring);
  ring();
}
