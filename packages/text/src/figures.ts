const TIME_UNITS = [
  { name: 's', seconds: 1 },
  { name: 'ms', seconds: 1e-3 },
  { name: 'µs', seconds: 1e-6 },
  { name: 'ns', seconds: 1e-9 },
] as const;

/** The largest unit that the time has one of. */
const unitFor = (seconds: number): (typeof TIME_UNITS)[number] =>
  TIME_UNITS.find((unit) => seconds >= unit.seconds) ?? TIME_UNITS[3];

/** Such as `1,024` or `0.125`. Starting `Intl` for this would take a tenth of a short run. */
export function formatCount(count: number): string {
  return `${Number(count.toFixed(3))}`.replace(/\d+/, (whole) => whole.replaceAll(/\B(?=(\d{3})+$)/g, ','));
}

/** Such as `1 tick` or `1,024 bytes`. */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

/** A length of time to four figures, such as `1.25 ms`. */
export function formatDuration(cycles: number, cpuClockHz: number): string {
  if (cycles === 0) return '0';
  const seconds = Number((cycles / cpuClockHz).toPrecision(4));
  const unit = unitFor(seconds);
  return `${Number((seconds / unit.seconds).toPrecision(4))} ${unit.name}`;
}

/** A moment, with enough figures to tell it from one that is `stepCycles` away. */
export function formatMoment(cycles: number, cpuClockHz: number, stepCycles: number = 1): string {
  if (cycles === 0) return '0 s';
  const unit = unitFor(cycles / cpuClockHz);
  const decimals = Math.max(0, Math.ceil(-Math.log10(stepCycles / cpuClockHz / unit.seconds) - 1e-9));
  return `${(cycles / cpuClockHz / unit.seconds).toFixed(Math.min(decimals, 12))} ${unit.name}`;
}

/** A share from 0 to 1, in per cent. One that is not nothing never reads as nothing. */
export function formatShare(share: number): string {
  return share > 0 && share < 0.0005 ? '<0.1%' : `${(share * 100).toFixed(1)}%`;
}
