import Papa from 'papaparse';
import { damaged, FRAMING, lineByLine, type LineParser, type Statement } from '../entry';
import { idOf, statementOf, unknownVerb, verbOf } from '../fields';
import { type Columns, columnsNamedBy } from './csv-columns';
import { isLongAddress } from './print-operands';

const SPACES = ' ';
const SEPARATORS = ['\t', ';', ',', '|', SPACES];
const SIZE_COLUMN = /size|bytes|len|sz|amount/i;
const PLAIN_CELL = /^(?:[^"]*|"[^"]*")$/;
const LONGEST_HEADER = 4000;
/** With only spaces between, `free heap 100` is prose, and `free 0x2000 64` is a print. */
const SHORT_ID = /^(?:[a-z]|[a-z_]*\d{1,7})$/i;

/** A table of `op,id,size`. A row of names, wherever it stands, gives the separator and the order of the columns. */
export function csvParser(): LineParser {
  let columns: Columns | undefined;
  return lineByLine((line) => {
    const entry = columns ? readRow(line, columns) : readBareRow(line);
    const named = typeof entry === 'object' && entry.kind === 'free' ? undefined : readHeader(line);
    columns = named ?? columns;
    return named ? FRAMING : entry;
  });
}

function readHeader(line: string): Columns | undefined {
  if (line.length > LONGEST_HEADER || !SIZE_COLUMN.test(line)) return undefined;
  for (const separator of SEPARATORS) {
    const columns = columnsNamedBy(cellsOf(line.replace(/^#\s*/, ''), separator), separator);
    if (columns) return columns;
  }
  return undefined;
}

function readRow(line: string, columns: Columns): Statement | undefined {
  const cells = cellsOf(line, columns.separator);
  const [op = '', id = '', size = ''] = [cells[columns.op], cells[columns.id], cells[columns.size]];
  const verb = verbOf(op);
  if (verb === undefined)
    return op !== '' && id !== '' && !line.startsWith('#') ? unknownVerb(op) : undefined;
  if (id === '') return damaged('it has no id');
  // An unquoted 1,024 must not be read as 1.
  if (columns.size === columns.count - 1 && /^\d{3}$/.test(cells[columns.count] ?? '')) {
    return damaged('it has more cells than there are columns');
  }
  // Where semicolons separate the cells, a point groups thousands.
  const sizeText =
    columns.separator === ';' ? size.replace(/^\d{1,3}\.000$/, (text) => text.replace('.', '')) : size;
  const prefix = columns.hasHexSizes && /^[\da-f]+$/i.test(size) ? '0x' : '';
  return statementOf(verb, columns.holdsAddresses && id === '0' ? null : idOf(id), prefix + sizeText);
}

/** Without names, the order is `op,id,size`. */
function readBareRow(line: string): Statement | undefined {
  const separator = /^[\s"]*[\w+-]+"?(?: *([\t;,|])| )/.exec(line);
  if (separator === null) return undefined;
  const columns = {
    separator: separator[1] ?? SPACES,
    op: 0,
    id: 1,
    size: 2,
    count: 3,
    holdsAddresses: false,
  };
  const [op = '', id = '', size = ''] = cellsOf(line, columns.separator);
  if (columns.separator === SPACES && !SHORT_ID.test(id)) return undefined;
  // An address in the place of the size belongs to a print.
  if (isLongAddress({ text: size }) && /^0x|[a-f]/i.test(size)) return undefined;
  return verbOf(op) !== undefined || /(?:alloc|free)$/i.test(op) ? readRow(line, columns) : undefined;
}

function cellsOf(line: string, separator: string): string[] {
  const text = separator === SPACES ? line.trim().replace(/\s+/g, SPACES) : line;
  let cells = text.split(separator);
  // The library is slow to start, so it gets only the rows in which quotes hide something.
  if (text.includes('"') && !cells.every((cell) => PLAIN_CELL.test(cell))) {
    cells = Papa.parse<string[]>(text, { delimiter: separator, newline: '\n' }).data[0] ?? [];
  }
  // Quotes survive where a space precedes them, and a spreadsheet guards text with an apostrophe.
  return cells.map((cell) => cell.trim().replace(/^=?["']|["']$/g, ''));
}
