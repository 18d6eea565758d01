import type { LogFormat, LogSummary, Tally } from '@rtos/heap-lab';
import { counted, formatCount, oneLine } from '@rtos/text';
import { table } from '../terminal/table';

const FORMAT_NAMES: Readonly<Record<LogFormat, string>> = {
  csv: 'CSV',
  mtrace: 'glibc mtrace',
  mbed: 'an Mbed memory trace',
  'esp-idf': 'an ESP-IDF heap trace',
  prints: 'malloc and free prints',
  pattern: 'your pattern',
};
const LATE_FREES = 'Where a dump does not say when a block was freed, it is freed as late as can be.';
const CASES_SHOWN = 3;
const LEAKS_SHOWN = 10;

/** How the log was read, and what in it did not pair up. */
export function logText(summary: LogSummary): string {
  const { format, lines, allocations, frees, sizes } = summary;
  const [reading, other] =
    sizes.reading === 'block'
      ? ['whole blocks, with header and padding', 'requested']
      : ['requested bytes, without header or padding', 'block'];
  return [
    `Read as ${FORMAT_NAMES[format]}: ${counted(lines.used, 'line')} used and ${formatCount(lines.skipped)} skipped, ` +
      `with ${counted(allocations, 'allocation')} and ${counted(frees, 'free')}.`,
    ...(summary.reading ? [`Its lines are read with ${summary.reading}.`] : []),
    `Sizes are taken as ${reading}, because ${sizes.reason}. --sizes ${other} changes that.`,
    ...(format === 'esp-idf' && frees > 0 ? [LATE_FREES] : []),
    ...warning(summary.damagedLines, 'line', 'could not be read', ({ reason }) => reason),
    ...warning(summary.unknownFrees, 'free', 'of an unknown address, left out', ({ id }) => id),
    ...warning(
      summary.reusedIds,
      'allocation',
      'of an address still in use, taken as freed first',
      ({ id }) => id,
    ),
    ...warning(
      summary.failedOnDevice,
      'allocation',
      'failed on the device, left out, so the firmware needs more than this shows',
      ({ size }) => (size === 0 ? 'size unknown' : counted(size, 'byte')),
    ),
  ].join('\n');
}

function warning<Case extends { readonly line: number }>(
  { count, first }: Tally<Case>,
  noun: string,
  what: string,
  detail: (item: Case) => string,
): string[] {
  if (count === 0) return [];
  const cases = first.slice(0, CASES_SHOWN).map((item) => `line ${item.line} (${detail(item)})`);
  return [
    oneLine(
      `warning: ${counted(count, noun)} ${what}: ${cases.join(', ')}${count > CASES_SHOWN ? ', …' : '.'}`,
    ),
  ];
}

export function neverFreedText({ count, bytes, first }: LogSummary['neverFreed']): string {
  if (count === 0) return 'Every block was freed.';
  const rows = first.slice(0, LEAKS_SHOWN).map(({ id, size, line }) => [id, size, `${line}`]);
  const rest = count > LEAKS_SHOWN ? `\nand ${formatCount(count - LEAKS_SHOWN)} more` : '';
  return `Never freed: ${counted(count, 'block')}, ${counted(bytes, 'byte')}.\n${table(['id', 'bytes', 'line'], rows)}${rest}`;
}
