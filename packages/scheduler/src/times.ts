import { type Cycles, cyclesIn, type Duration, tickPeriodOf, type Ticks } from '@rtos/core';
import type { Kernel } from './kernel';

const MOST_KEPT = 256;

/** A loop gives the same few times over and over, and reading one costs more than the call that takes it. */
class KnownTimes {
  readonly cyclesByText = new Map<string, Cycles>();
}

/** A number is left as it is, for the caller to check. */
export function cyclesOf(kernel: Kernel, time: Duration): Cycles {
  if (typeof time !== 'string') return time;
  const { cyclesByText } = kernel.service(KnownTimes);
  const known = cyclesByText.get(time);
  if (known !== undefined) return known;
  const cycles = cyclesIn(time, kernel.settings);
  if (cyclesByText.size < MOST_KEPT) cyclesByText.set(time, cycles);
  return cycles;
}

/** A time with a unit as ticks. Like `pdMS_TO_TICKS`, it rounds down. */
export function ticksInTime(kernel: Kernel, time: string): Ticks {
  const { settings } = kernel;
  const cycles = cyclesOf(kernel, time);
  const milliseconds = Number(((cycles * 1000) / settings.cpuClockHz).toPrecision(6));
  return fitTicks(kernel, Math.floor(cycles / tickPeriodOf(settings)), milliseconds);
}

/** What a time came to, as a `TickType_t`. Observers hear if that is no ticks at all, or if it did not fit. */
export function fitTicks(kernel: Kernel, wanted: number, milliseconds: number): Ticks {
  const { emit, cpu, now: at } = kernel;
  const ticks = kernel.ticks.wrap(wanted);
  if (wanted > kernel.ticks.max)
    emit.ticksOverflowed?.({ type: 'ticksOverflowed', at, milliseconds, ticks, source: cpu.locate() });
  else if (ticks === 0 && milliseconds > 0)
    emit.roundedToZero?.({ type: 'roundedToZero', at, milliseconds, source: cpu.locate() });
  return ticks;
}
