import { formatFinding, type LeftOut } from '@rtos/analysis';
import type { Finding } from '@rtos/core';
import { counted, printable, wrapWords } from '@rtos/text';
import colours from 'picocolors';
import { shortPath } from '../terminal/paths';

const WIDEST = 100;
const NARROWEST = 40;

const textColumns = (): number => Math.max(NARROWEST, Math.min(WIDEST, process.stdout.columns || WIDEST));

export interface Verdict {
  readonly findings: readonly Finding[];
  readonly leftOut: readonly LeftOut[];
  /** Sentences on what the run did not show. */
  readonly notShown: readonly string[];
}

export function findingText(finding: Finding, cpuClockHz: number): string {
  const text = formatFinding(finding, { cpuClockHz, columns: textColumns(), showFile: shortPath });
  const title = `${finding.severity} ${finding.code}`;
  const paint = finding.severity === 'fault' ? colours.red : colours.yellow;
  return colours.bold(paint(title)) + text.slice(title.length);
}

/** Every finding, what was left out and what was not shown, and a line that sums it up. */
export function findingsText({ findings, leftOut, notShown }: Verdict, cpuClockHz: number): string {
  const counts = (['fault', 'warning'] as const).flatMap((severity) => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    return length === 0 ? [] : counted(length, severity);
  });
  const proviso = leftOut.length > 0 ? ` (ignoring ${leftOut.map(({ rule }) => rule).join(', ')})` : '';
  return [
    ...findings.map((finding) => findingText(finding, cpuClockHz)),
    listText('Left out:', leftOut.map(describeLeftOut)),
    listText('What this run did not show:', notShown),
    printable(`${counts.join(' and ') || 'No findings'}${proviso}.`),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function describeLeftOut({ rule, count }: LeftOut): string {
  return count > 0 ? `${rule}, ${counted(count, 'time')}.` : `${rule} matched nothing in this run.`;
}

function listText(title: string, items: readonly string[]): string {
  if (items.length === 0) return '';
  const lines = items.flatMap((item) =>
    wrapWords(printable(item), textColumns() - 2).map((line, index) => `${index === 0 ? '-' : ' '} ${line}`),
  );
  return [title, ...lines].join('\n');
}
