const LONGEST_NAME = 100;

/** A sentence, with a leading space, that offers the nearest of `names`. Empty when none is near. */
export function didYouMean(word: string, names: Iterable<string>): string {
  if (word.length > LONGEST_NAME) return '';
  let nearest: string | undefined;
  let limit = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const name of names) {
    if (Math.abs(name.length - word.length) >= limit) continue;
    const edits = editDistance(word.toLowerCase(), name.toLowerCase());
    if (edits < limit) [nearest, limit] = [name, edits];
  }
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}

/** Counts insertions, deletions, replacements and swaps of neighbours. */
function editDistance(from: string, to: string): number {
  const width = to.length + 1;
  const table: number[] = [];
  const at = (row: number, column: number): number => table[row * width + column] ?? Infinity;
  for (let row = 0; row <= from.length; row++) {
    for (let column = 0; column < width; column++) {
      if (row === 0 || column === 0) {
        table.push(row + column);
        continue;
      }
      const replaced = at(row - 1, column - 1) + (from[row - 1] === to[column - 1] ? 0 : 1);
      const isSwap =
        row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swapped = isSwap ? at(row - 2, column - 2) + 1 : Infinity;
      table.push(Math.min(replaced, swapped, at(row - 1, column) + 1, at(row, column - 1) + 1));
    }
  }
  return at(from.length, to.length);
}
