/** Where a table keeps each field. */
export interface Columns {
  readonly separator: string;
  readonly op: number;
  readonly id: number;
  readonly size: number;
  readonly count: number;
  /** Whether an id of 0 is NULL, and not just the first of 0, 1, 2. */
  readonly holdsAddresses: boolean;
  /** The name of the size's column says so. */
  readonly hasHexSizes?: boolean;
}

// Each list is in order of preference: beside an address, "id" is likely to number the rows.
const OP = [
  'op',
  'operation',
  'opcode',
  'action',
  'event',
  'call',
  'function',
  'func',
  'command',
  'cmd',
  'type',
  'kind',
];
const ADDRESS = ['address', 'addr', 'pointer', 'ptr'];
const ID = [...ADDRESS, 'id', 'handle', 'block', 'name', 'tag', 'key', 'ref', 'identifier'];
const SIZE = ['size', 'bytes', 'nbytes', 'length', 'len', 'sz', 'amount'];

/** Words that qualify a column's name and do not change its meaning, as in "Block ID" or "size (bytes)". */
const QUALIFIERS = new Set(
  'alloc allocation block event op mem memory heap request requested wanted in bytes b hex x pv'.split(' '),
);

/** The columns, if `cells` are their names. */
export function columnsNamedBy(cells: readonly string[], separator: string): Columns | undefined {
  const names = cells.map(wordsOf);
  const find = (spellings: readonly string[], ...taken: number[]): number =>
    spellings
      .map((spelling) => names.findIndex((words, index) => !taken.includes(index) && means(words, spelling)))
      .find((index) => index >= 0) ?? -1;
  const op = find(OP);
  const size = op < 0 ? -1 : find(SIZE, op);
  const id = size < 0 ? -1 : find(ID, op, size);
  if (id < 0) return undefined;
  const hasHexSizes = names[size]?.includes('hex');
  return { separator, op, id, size, count: cells.length, holdsAddresses: find(ADDRESS) === id, hasHexSizes };
}

function wordsOf(cell: string): string[] {
  const spaced = cell.replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/[a-z]+/g) ?? [];
}

function means(words: readonly string[], spelling: string): boolean {
  return words.includes(spelling) && words.every((word) => word === spelling || QUALIFIERS.has(word));
}
