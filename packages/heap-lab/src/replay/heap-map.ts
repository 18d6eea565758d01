import type { HeapBlock } from '@rtos/core';
import { formatAddress } from '@rtos/memory';

const COLUMNS = 64;
const MOST_ROWS = 4;
const FEWEST_BYTES_PER_CELL = 8;

/** Draws a heap's `blocks()` in a few lines of text, with a legend as the last. Each region starts a new line. */
export function heapMap(blocks: readonly HeapBlock[]): string[] {
  const totalBytes = blocks.reduce((total, { size }) => total + size, 0);
  if (totalBytes === 0) return [];
  const cellBytes = Math.max(
    FEWEST_BYTES_PER_CELL,
    2 ** Math.ceil(Math.log2(totalBytes / COLUMNS / MOST_ROWS)),
  );
  const rows = stretchesOf(blocks).flatMap(({ address, members }) => {
    const cells = cellsOf(members, address, cellBytes);
    return Array.from({ length: Math.ceil(cells.length / COLUMNS) }, (_, row) => {
      const first = row * COLUMNS;
      return `${formatAddress(address + first * cellBytes)}  ${cells.slice(first, first + COLUMNS).join('')}`;
    });
  });
  return [...rows, `# used  . free  : both  | free, but split into blocks  (${cellBytes} bytes a character)`];
}

/** Groups the blocks that touch. */
function stretchesOf(blocks: readonly HeapBlock[]): { address: number; members: HeapBlock[] }[] {
  const stretches: { address: number; members: HeapBlock[] }[] = [];
  let end = NaN;
  for (const block of blocks) {
    if (block.address !== end) stretches.push({ address: block.address, members: [] });
    stretches.at(-1)?.members.push(block);
    end = block.address + block.size;
  }
  return stretches;
}

function cellsOf(blocks: readonly HeapBlock[], start: number, cellBytes: number): string[] {
  const cells: string[] = [];
  let followsFree = false;
  for (const { address, size, used } of blocks) {
    const first = Math.floor((address - start) / cellBytes);
    for (let cell = first; cell * cellBytes < address - start + size; cell++) {
      // heap_2 does not merge, and its free neighbours would look like one large block.
      const symbol = used ? '#' : followsFree && cell === first ? '|' : '.';
      const before = cells[cell];
      cells[cell] = before === undefined || (before !== ':' && (before === '#') === used) ? symbol : ':';
    }
    followsFree = !used;
  }
  return cells;
}
