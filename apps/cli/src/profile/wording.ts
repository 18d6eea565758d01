import type { CodePlace, ContextProfile } from '@rtos/firmware';
import { formatCount, oneLine } from '@rtos/text';
import colours from 'picocolors';
import { type Cell, table } from '../terminal/table';

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function lineText({ source }: Pick<CodePlace, 'source'>): string {
  return source ? `${fileName(source.file)}:${source.line}` : '';
}

export function placeText(place: CodePlace): string {
  return `${place.function} ${lineText(place)}`.trim();
}

export function contextText({ kind, name }: ContextProfile): string {
  return kind === 'main' ? name : `${kind === 'task' ? 'task' : 'handler'} "${name}"`;
}

export function heading(text: string): string {
  return colours.bold(oneLine(text));
}

/** A table of the first rows, which says how many it leaves out. */
export function topTable(titles: readonly string[], rows: readonly Cell[][], mostRows: number): string {
  const hidden = rows.length - mostRows;
  return (
    table(titles, rows.slice(0, mostRows)) +
    (hidden > 0 ? colours.dim(`\nand ${formatCount(hidden)} more`) : '')
  );
}
