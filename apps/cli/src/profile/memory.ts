import type { Profile, StackFrame, StackProfile } from '@rtos/firmware';
import { counted, formatCount, oneLine } from '@rtos/text';
import { type Cell, table } from '../terminal/table';
import { heading, lineText, placeText, topTable } from './wording';

const WORD_BYTES = 4;
const MAIN_STACK = '(main stack)';

export function stacksText({ contexts, mainStack }: Profile): string {
  const stacks: [name: string, StackProfile][] = [
    ...contexts
      .filter(({ kind }) => kind === 'task')
      .map(({ name, stack }): [string, StackProfile] => [name, stack]),
    [MAIN_STACK, mainStack],
  ];
  const rows = stacks.map(
    ([name, { sizeBytes = '-', usedBytes, headroomBytes = '-', suggestedBytes = 0 }]): Cell[] => [
      name,
      sizeBytes,
      usedBytes,
      headroomBytes,
      suggestedBytes,
      suggestedBytes / WORD_BYTES,
    ],
  );
  const paths = stacks.flatMap(([name, { path }]) =>
    pathRows(path).map((row, index) => [index === 0 ? name : '', ...row]),
  );
  const nesting =
    mainStack.worstBytes > mainStack.usedBytes
      ? ` If its handlers nest at their deepest, the main stack needs ${counted(mainStack.worstBytes, 'byte')}.`
      : '';
  return [
    heading('Stacks, in bytes'),
    table(['stack', 'size', 'deepest', 'headroom', 'size to use', 'in words'], rows),
    `A size to use allows for a saved context, and a quarter more for what this run did not do.${nesting}`,
    '',
    table(['deepest path', 'bytes', 'function', ''], paths),
  ].join('\n');
}

/** Recursion takes one row. */
function pathRows(path: readonly StackFrame[]): Cell[][] {
  const runs: { frame: StackFrame; count: number }[] = [];
  for (const frame of path) {
    const last = runs.at(-1);
    if (last && placeText(last.frame) === placeText(frame) && last.frame.bytes === frame.bytes) last.count++;
    else runs.push({ frame, count: 1 });
  }
  return runs.map(({ frame, count }) => [
    count * frame.bytes,
    oneLine(count > 1 ? `${frame.function} × ${formatCount(count)}` : frame.function),
    lineText(frame),
  ]);
}

export function heapText({ heap, peakHeapBytes }: Profile, mostRows: number): string {
  if (heap.length === 0) return '';
  const rows = heap.map((site) => [
    placeText(site),
    site.heap,
    site.peakBytes,
    site.liveBytes,
    site.allocations,
    site.failures,
  ]);
  const peak = peakHeapBytes > 0 ? `; FreeRTOS's peaked at ${counted(peakHeapBytes, 'byte')}` : '';
  return `${heading(`Heap by allocating line${peak}`)}\n${topTable(['line', 'heap', 'peak bytes', 'held at end', 'blocks', 'failed'], rows, mostRows)}`;
}
