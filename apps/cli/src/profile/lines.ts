import type { FileCoverage, Profile } from '@rtos/firmware';
import { formatCount, formatShare } from '@rtos/text';
import { fileName, heading, topTable } from './wording';

export function linesText({ files, cycles }: Profile, mostRows: number): string {
  const lines = files.flatMap(({ file, lines }) => lines.map((line) => ({ file, ...line })));
  if (lines.length === 0) return '';
  const ran = lines.filter((line) => line.cycles > 0).sort((a, b) => b.cycles - a.cycles);
  const busiest = ran
    .slice(0, mostRows)
    .map((each) => [`${fileName(each.file)}:${each.line}`, each.cycles, formatShare(each.cycles / cycles)]);
  const missed = files
    .map((file) => ({ ...file, missedCount: file.lines.filter((line) => line.cycles === 0).length }))
    .filter(({ missedCount }) => missedCount > 0)
    .sort((a, b) => b.missedCount - a.missedCount)
    .map((file) => [fileName(file.file), file.missedCount, file.lines.length, spansText(file, mostRows)]);
  return [
    heading('Busiest lines'),
    topTable(['line', 'cycles', 'of the run'], busiest, mostRows),
    '',
    heading(
      `Lines that never ran: ${formatCount(lines.length - ran.length)} of the ${formatCount(lines.length)} that were linked`,
    ),
    ...(missed.length > 0 ? [topTable(['file', 'never ran', 'of', 'which'], missed, mostRows)] : []),
  ].join('\n');
}

/** Such as `at 4-9, 12`. A span takes in the lines between that have no code. */
function spansText({ lines }: FileCoverage, mostSpans: number): string {
  const spans: { from: number; to: number }[] = [];
  lines.forEach(({ line, cycles }, index) => {
    const last = spans.at(-1);
    if (cycles > 0) return;
    if (last && last.to === lines[index - 1]?.line) last.to = line;
    else spans.push({ from: line, to: line });
  });
  const shown = spans.slice(0, mostSpans).map(({ from, to }) => (from === to ? `${from}` : `${from}-${to}`));
  return `at ${shown.join(', ')}${spans.length > mostSpans ? ', …' : ''}`;
}
