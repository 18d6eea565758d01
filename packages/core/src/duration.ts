import { InputError } from './errors';
import { type Settings, tickPeriodOf } from './settings';
import type { Cycles, Ticks } from './units';

/** Cycles, or text with a unit: `2s`, `1.5ms`, `30us`, `10ticks`, `500cycles`. */
export type Duration = Cycles | string;

/** Ticks, or text with a unit, which is rounded down to whole ticks. */
export type TickDuration = Ticks | string;

const DURATION = /^(\d+\.?\d*(?:e\d+)?|\.\d+)\s*(s|ms|us|µs|μs|ticks?|cycles?)$/;

export function cyclesIn(duration: Duration, settings: Settings): Cycles {
  const cycles = typeof duration === 'number' ? duration : parse(duration, settings);
  if (cycles >= 0 && cycles <= Number.MAX_SAFE_INTEGER) return Math.round(cycles);
  throw new InputError(`The duration ${duration} is out of range: it must be from 0 to 2^53 cycles.`);
}

function parse(text: string, settings: Settings): number {
  const [, amount, unit] = DURATION.exec(text.trim().toLowerCase()) ?? [];
  if (unit === undefined) {
    throw new InputError(
      `"${text}" is not a duration. Give a number and a unit: 2s, 5ms, 30us, 10ticks or 500cycles.`,
    );
  }
  if (unit.startsWith('cycle')) return Number(amount);
  if (unit.startsWith('tick')) return Number(amount) * tickPeriodOf(settings);
  return (Number(amount) * settings.cpuClockHz) / (unit === 's' ? 1 : unit === 'ms' ? 1e3 : 1e6);
}
