import { type Finding, formatTime } from '@rtos/core';
import { printable } from '@rtos/text';
import { shortPath } from '../terminal/paths';

export function findingText(
  { severity, code, at, who, source, message, fix }: Finding,
  cpuClockHz: number,
): string {
  const place = source ? ` (${shortPath(source.file)}:${source.line})` : '';
  const actor = who.kind === 'main' ? 'main' : `${who.kind} "${who.name}"`;
  return printable(
    `${severity} ${code} at ${formatTime(at, cpuClockHz)}, in ${actor}${place}\n  ${message}\n  ${fix}`,
  );
}
