import { formatCount, oneLine } from '@rtos/text';
import colours from 'picocolors';

export type Cell = string | number;

const NUMERIC = /^(-|[<>]?-?\d.*)$/;

/** Columns under a dim heading. Those after the first that hold only figures are set to the right. */
export function table(heading: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const body = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' ? formatCount(cell) : oneLine(cell))),
  );
  const columns = heading.map((title, index) => {
    const cells = body.map((row) => row[index] ?? '');
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), title.length);
    return { width, right: index > 0 && cells.every((cell) => cell === '' || NUMERIC.test(cell)) };
  });
  const line = (cells: readonly string[]): string =>
    columns
      .map(({ width, right }, index) => (cells[index] ?? '')[right ? 'padStart' : 'padEnd'](width))
      .join('  ')
      .trimEnd();
  return [colours.dim(line(heading)), ...body.map(line)].join('\n');
}
