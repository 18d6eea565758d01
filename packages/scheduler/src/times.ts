import { type Cycles, cyclesIn, type Duration, tickPeriodOf, type Ticks } from '@rtos/core';
import type { Cpu } from '@rtos/cpu';
import { wholeNumber } from './faults';
import type { TickCounter } from './tick-counter';

const MOST_KEPT = 256;

/** Turns times with a unit into cycles and ticks. */
export class Times {
  /** A loop gives the same few over and over, and reading one costs more than the call that takes it. */
  private readonly cyclesByText = new Map<string, Cycles>();

  constructor(
    private readonly cpu: Cpu,
    private readonly counter: TickCounter,
  ) {}

  /** A number is left as it is, for the caller to check. */
  cyclesOf(time: Duration): Cycles {
    if (typeof time !== 'string') return time;
    const known = this.cyclesByText.get(time);
    if (known !== undefined) return known;
    const cycles = cyclesIn(time, this.cpu.settings);
    if (this.cyclesByText.size < MOST_KEPT) this.cyclesByText.set(time, cycles);
    return cycles;
  }

  /** Cuts it to the width of the tick count, as C would. */
  ticksFromNumber(value: number): Ticks {
    const { max } = this.counter;
    if (value === max || (value === value >>> 0 && value < max)) return value;
    return value === Infinity
      ? max
      : this.counter.wrap(wholeNumber(this.cpu.callName, 'a number of ticks', value));
  }

  /** Like `pdMS_TO_TICKS`, it rounds down. */
  ticksOf(time: string): Ticks {
    const { settings } = this.cpu;
    const cycles = this.cyclesOf(time);
    const milliseconds = Math.round((cycles * 1e6) / settings.cpuClockHz) / 1e3;
    return this.fit(Math.floor(cycles / tickPeriodOf(settings)), milliseconds);
  }

  /** What a time came to, as a `TickType_t`. Observers hear if that is no ticks at all, or if it did not fit. */
  fit(wanted: number, milliseconds: number): Ticks {
    const { cpu, counter } = this;
    const { emit, now: at } = cpu;
    const ticks = counter.wrap(wanted);
    if (wanted > counter.max)
      emit.ticksOverflowed?.({ type: 'ticksOverflowed', at, milliseconds, ticks, source: cpu.locate() });
    else if (ticks === 0 && milliseconds > 0)
      emit.roundedToZero?.({ type: 'roundedToZero', at, milliseconds, source: cpu.locate() });
    return ticks;
  }
}
