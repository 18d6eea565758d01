import { type Cycles, type Finding, formatTime, type SourceLocation } from '@rtos/core';
import { formatCount, printable, wrapWords } from '@rtos/text';
import { labelOf } from './words';

export interface FormatOptions {
  /** Without it, times are given in cycles. */
  readonly cpuClockHz?: number;
  /** The width to wrap to. The default is 100, and `Infinity` leaves each paragraph on one line. */
  readonly columns?: number;
  /** Shortens a path, for instance to one relative to the working directory. */
  readonly showFile?: (file: string) => string;
}

const INDENT = '  ';

/**
 * A finding as text that is safe for a terminal: a heading, and under it what happened, the earlier cause, the fix and the backtrace.
 *
 * @example console.log(formatFinding(finding, { cpuClockHz: analysis.cpuClockHz }));
 */
export function formatFinding(finding: Finding, options: FormatOptions = {}): string {
  const { cpuClockHz, columns = 100, showFile = (file) => file } = options;
  const { severity, code, at, who, source, count, message, cause, fix, guess, backtrace = [] } = finding;
  const time = (cycles: Cycles): string => (cpuClockHz ? formatTime(cycles, cpuClockHz) : `cycle ${cycles}`);
  const place = (where?: SourceLocation): string => (where ? ` (${showFile(where.file)}:${where.line})` : '');

  const repeats = count > 1 ? `, ${formatCount(count)} times in all` : '';
  const heading = `${severity} ${code} at ${time(at)}, in ${labelOf(who)}${place(source)}${repeats}`;
  const earlier =
    cause && `Earlier, at ${time(cause.at)}, ${labelOf(cause.who)} ${cause.action}${place(cause.source)}.`;
  const body = [message, earlier ?? [], guess ?? [], fix]
    .flat()
    .flatMap((text) => wrapWords(printable(text), columns - INDENT.length));
  const calls = foldRepeats(backtrace.map((frame) => frame.function + place(frame.source))).map(
    (call, depth) => `${INDENT}${depth === 0 ? 'in' : 'from'} ${oneLine(call)}`,
  );
  return [oneLine(heading), ...[...body, ...calls].map((line) => INDENT + line)].join('\n');
}

function oneLine(text: string): string {
  return printable(text).replace(/\s/g, ' ');
}

/** Recursion takes one line. */
function foldRepeats(calls: readonly string[]): string[] {
  const runs: { call: string; count: number }[] = [];
  for (const call of calls) {
    const last = runs.at(-1);
    if (last?.call === call) last.count++;
    else runs.push({ call, count: 1 });
  }
  return runs.map(({ call, count }) => (count > 1 ? `${call}, ${formatCount(count)} times` : call));
}
