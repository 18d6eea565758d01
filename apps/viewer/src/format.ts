import type { Cycles, SourceLocation } from '@rtos/core';
import { printable } from '@rtos/text';

const TIME_UNITS = [
  { name: 's', seconds: 1 },
  { name: 'ms', seconds: 1e-3 },
  { name: 'µs', seconds: 1e-6 },
  { name: 'ns', seconds: 1e-9 },
] as const;

const counts = new Intl.NumberFormat('en');

const unitFor = (seconds: number): (typeof TIME_UNITS)[number] =>
  TIME_UNITS.find((unit) => seconds >= unit.seconds) ?? TIME_UNITS[3];

/** A length of time to four figures, such as `1.25 ms`. */
export function formatDuration(cycles: Cycles, cpuClockHz: number): string {
  if (cycles === 0) return '0';
  const seconds = cycles / cpuClockHz;
  const unit = unitFor(seconds);
  return `${Number((seconds / unit.seconds).toPrecision(4))} ${unit.name}`;
}

/** A moment, with enough figures to tell it from one that is `step` away. */
export function formatMoment(at: Cycles, cpuClockHz: number, step: Cycles = 1): string {
  if (at === 0) return '0 s';
  const unit = unitFor(at / cpuClockHz);
  const decimals = Math.max(0, Math.ceil(-Math.log10(step / cpuClockHz / unit.seconds) - 1e-9));
  return `${(at / cpuClockHz / unit.seconds).toFixed(Math.min(decimals, 12))} ${unit.name}`;
}

export function formatFrequency(hertz: number): string {
  const [scale, unit] = hertz >= 1e6 ? [1e6, 'MHz'] : hertz >= 1e3 ? [1e3, 'kHz'] : [1, 'Hz'];
  return `${Number((hertz / scale).toPrecision(5))} ${unit}`;
}

export const formatCount = (count: number): string => counts.format(count);

export const formatBytes = (bytes: number): string => `${formatCount(bytes)} B`;

export const formatShare = (share: number): string => `${(share * 100).toFixed(1)}%`;

export const formatHex = (value: number, digits: number = 8): string =>
  `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;

export const countOf = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

export function formatPlace({ file, line }: { file: string; line?: SourceLocation['line'] }): string {
  return `${oneLine(file)}${line ? `:${line}` : ''}`;
}

/** A user's text with nothing in it that is invisible or breaks a line. */
export const oneLine = (text: string): string => printable(text).replaceAll(/[\t\n]/g, ' ');
