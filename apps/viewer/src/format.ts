import type { SourceLocation } from '@rtos/core';
import { formatCount, oneLine } from '@rtos/text';

export function formatFrequency(hertz: number): string {
  const [scale, unit] = hertz >= 1e6 ? [1e6, 'MHz'] : hertz >= 1e3 ? [1e3, 'kHz'] : [1, 'Hz'];
  return `${Number((hertz / scale).toPrecision(5))} ${unit}`;
}

export const formatBytes = (bytes: number): string => `${formatCount(bytes)} B`;

export const formatHex = (value: number, digits: number = 8): string =>
  `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;

export function formatPlace({ file, line }: { file: string; line?: SourceLocation['line'] }): string {
  return `${oneLine(file)}${line ? `:${line}` : ''}`;
}
