import type { Cycles } from '@rtos/core';

const UNITS = [
  { name: 's', seconds: 1 },
  { name: 'ms', seconds: 1e-3 },
  { name: 'µs', seconds: 1e-6 },
  { name: 'ns', seconds: 1e-9 },
] as const;

/** A time to four figures, for a table: `1.3 ms`. */
export function shortTime(cycles: Cycles, cpuClockHz: number): string {
  if (cycles === 0) return '0';
  const seconds = Number((cycles / cpuClockHz).toPrecision(4));
  const unit = UNITS.find((each) => seconds >= each.seconds) ?? UNITS[3];
  return `${Number((seconds / unit.seconds).toPrecision(4))} ${unit.name}`;
}

/** A share that is not nothing never reads as nothing. */
export function percent(share: number): string {
  return share > 0 && share < 0.0005 ? '<0.1%' : `${(share * 100).toFixed(1)}%`;
}
