import { cyclesIn, tickPeriodOf, type Ticks } from '@rtos/core';
import type { Kernel } from './kernel';

/** A time with a unit as ticks. Like `pdMS_TO_TICKS`, it rounds down. */
export function ticksInTime(kernel: Kernel, time: string): Ticks {
  const { settings } = kernel;
  const cycles = cyclesIn(time, settings);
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
