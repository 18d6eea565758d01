/** Processor cycles. Any plain number is one, but `Ticks` are not. The cycle clock never wraps. */
export type Cycles = number & { readonly unit?: 'cycles' };

/** Kernel ticks. Any plain number is one, but `Cycles` are not. The tick count wraps at 16 or 32 bits. */
export type Ticks = number & { readonly unit?: 'ticks' };

/** A wait with no time limit (`portMAX_DELAY`). */
export const FOREVER: Ticks = 0xffffffff;

/** A stretch of simulated time for people to read, such as `1.300 ms`. */
export function formatTime(cycles: Cycles, cpuClockHz: number): string {
  const seconds = cycles / cpuClockHz;
  if (seconds >= 1) return `${seconds.toFixed(3)} s`;
  return seconds >= 1e-3 ? `${(seconds * 1e3).toFixed(3)} ms` : `${(seconds * 1e6).toFixed(3)} µs`;
}

/** An interrupt priority as its register shows it, such as `0xA0`. */
export function formatPriority(priority: number): string {
  return `0x${priority.toString(16).toUpperCase().padStart(2, '0')}`;
}

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

export function alignDown(value: number, alignment: number): number {
  return value - (value % alignment);
}
