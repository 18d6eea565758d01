import type { ObjectSnapshot, SourceLocation } from '@rtos/core';
import { formatCount, oneLine } from '@rtos/text';

const LONGEST_PATH = 40;

export function formatFrequency(hertz: number): string {
  const [scale, unit] = hertz >= 1e6 ? [1e6, 'MHz'] : hertz >= 1e3 ? [1e3, 'kHz'] : [1, 'Hz'];
  return `${Number((hertz / scale).toPrecision(5))} ${unit}`;
}

export const formatBytes = (bytes: number): string => `${formatCount(bytes)} B`;

export const formatHex = (value: number, digits: number = 8): string =>
  `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;

/** A long path, or any if `isBrief`, loses its folders. */
export function formatPlace(
  { file, line }: { file: string; line?: SourceLocation['line'] },
  isBrief: boolean = file.length > LONGEST_PATH,
): string {
  return `${oneLine(isBrief ? file.replace(/.*[\\/]/, '') : file)}${line ? `:${line}` : ''}`;
}

/** A logged value, to as many figures as tell it apart. */
export const formatValue = (value: number): string =>
  Number.isInteger(value) ? formatCount(value) : `${Number(value.toPrecision(6))}`;

export function formatLevel(
  { kind, capacity }: Pick<ObjectSnapshot, 'kind' | 'capacity'>,
  level: number,
): string {
  if (kind === 'event-group') return formatHex(level, 2);
  if (kind === 'timer') return level ? 'active' : 'dormant';
  if (kind === 'mutex' || kind === 'recursive-mutex') return level ? 'free' : 'held';
  return `${formatCount(level)} / ${formatCount(capacity)}`;
}
