// A design that makes and deletes a task for each job would have thousands of lanes. Those of one name share a row.
import type { Cycles } from '@rtos/core';

type Column = Float64Array | Uint32Array | Uint16Array | Uint8Array;

/** How many of a name's rows are tried before a new one is begun. */
const MOST_TRIES = 16;

/** Groups things, given in order of birth, so that each group has one name and no two lives in it overlap. */
export function groupNamesakes<Thing extends { readonly name: string }>(
  things: readonly Thing[],
  bornAt: (thing: Thing) => Cycles,
  goneAt: (thing: Thing) => Cycles,
): [Thing, ...Thing[]][] {
  const groups: [Thing, ...Thing[]][] = [];
  const byName = new Map<string, Thing[][]>();
  for (const thing of things) {
    const namesakes = byName.get(thing.name) ?? [];
    const vacant = namesakes
      .slice(-MOST_TRIES)
      .find((group) => goneAt(group.at(-1) as Thing) <= bornAt(thing));
    if (vacant) {
      vacant.push(thing);
    } else {
      const group: [Thing] = [thing];
      groups.push(group);
      namesakes.push(group);
      byName.set(thing.name, namesakes);
    }
  }
  return groups;
}

/** The rows of several tables of one kind, one after another. */
export function joinTables<Table extends { readonly length: number }>(tables: readonly Table[]): Table {
  const first = tables[0] as Table;
  if (tables.length === 1) return first;
  const length = tables.reduce((rows, table) => rows + table.length, 0);
  const joined: Record<string, Column | number> = { length };
  for (const [name, sample] of Object.entries(first)) {
    if (!ArrayBuffer.isView(sample)) continue;
    const column = new (sample.constructor as new (length: number) => Column)(length);
    let row = 0;
    for (const table of tables) {
      column.set(table[name as keyof Table] as Column, row);
      row += table.length;
    }
    joined[name] = column;
  }
  return joined as Table;
}
