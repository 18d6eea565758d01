import { formatFinding } from '@rtos/analysis';
import type { Finding } from '@rtos/core';
import { counted } from '@rtos/text';
import colours from 'picocolors';
import { shortPath } from '../terminal/paths';

const WIDEST = 100;
const NARROWEST = 40;

export function findingText(finding: Finding, cpuClockHz: number): string {
  const columns = Math.max(NARROWEST, Math.min(WIDEST, process.stdout.columns || WIDEST));
  const text = formatFinding(finding, { cpuClockHz, columns, showFile: shortPath });
  const title = `${finding.severity} ${finding.code}`;
  const paint = finding.severity === 'fault' ? colours.red : colours.yellow;
  return colours.bold(paint(title)) + text.slice(title.length);
}

/** Every finding, and a line that sums them up. */
export function findingsText(
  findings: readonly Finding[],
  cpuClockHz: number,
  ignored: readonly string[],
): string {
  const counts = (['fault', 'warning'] as const).flatMap((severity) => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    return length === 0 ? [] : counted(length, severity);
  });
  const proviso = ignored.length > 0 ? ` (ignoring ${[...new Set(ignored)].join(', ')})` : '';
  const summary = `${counts.join(' and ') || 'No findings'}${proviso}.`;
  return [...findings.map((finding) => findingText(finding, cpuClockHz)), summary].join('\n\n');
}
