import { InputError, isFault, type Region, SETTINGS } from '@rtos/core';
import { parseBytes, type Replay, replayLog } from '@rtos/heap-lab';
import { counted, formatCount } from '@rtos/text';
import { wantsHeader } from '../config/options';
import { print, printJson } from '../terminal/output';
import { table } from '../terminal/table';
import { loadLog } from './log';
import { logText, neverFreedText } from './log-report';
import type { ReplayOptions } from './options';
import { ALL_HEAPS, chooseLayout, chooseSchemes } from './schemes';
import { byScheme, HEAP_3_NOTE } from './wording';

export async function replay(file: string, options: ReplayOptions): Promise<void> {
  const layout = await chooseLayout(options.port);
  const regions = options.region?.map(parseRegion);
  const { totalSize, origin } = await chooseSize(options, regions);
  const schemes = await chooseSchemes(options.heap ?? ALL_HEAPS, { regions });
  try {
    // Bad regions should be refused before a long log is read.
    for (const scheme of schemes) scheme.create({ totalSize, layout });
  } catch (error) {
    throw isFault(error) ? new InputError(error.message) : error;
  }
  const log = loadLog(file, options, layout);
  const results = schemes.map((scheme) => replayLog(log, scheme, { totalSize, layout }));
  if (options.json) return printJson({ log: log.summary, totalSize, schemes: results });

  const sections = [
    `${logText(log.summary)}\nEach heap has ${counted(totalSize, 'byte')}${origin}.`,
    [comparison(results), ...byScheme(results, notesOn)].join('\n'),
    ...byScheme(results, failureTexts),
    neverFreedText(log.summary.neverFreed),
  ];
  print(sections.join('\n\n'));
}

async function chooseSize(
  options: ReplayOptions,
  regions: readonly Region[] | undefined,
): Promise<{ totalSize: number; origin: string }> {
  const fromHeader = wantsHeader(options)
    ? (await import('../config/apply')).heapSizeFromHeader(options)
    : undefined;
  const given = options.size === undefined ? undefined : parseBytes(options.size);
  if (options.size !== undefined && given === undefined) {
    throw new InputError(`--size takes a number of bytes, such as 20000 or 20K, not "${options.size}".`);
  }
  const exception = regions ? ', but heap_5 has its regions' : '';
  if (given !== undefined) return { totalSize: given, origin: exception };
  if (fromHeader !== undefined) return { totalSize: fromHeader, origin: `, as the header says${exception}` };
  if (regions)
    return {
      totalSize: regions.reduce((total, { size }) => total + size, 0),
      origin: ', as the regions have together',
    };
  return {
    totalSize: SETTINGS.totalHeapSize.modelDefault,
    origin: ', which is only a default: --size or --config sets it',
  };
}

function parseRegion(text: string): Region {
  const [address, size, ...extra] = text.split(':').map(parseBytes);
  if (address !== undefined && size !== undefined && extra.length === 0) return { address, size };
  throw new InputError(`--region takes an address and a size, such as 0x20000000:16K, not "${text}".`);
}

function comparison(results: readonly Replay[]): string {
  return table(
    ['scheme', 'peak use', 'fewest free', 'largest free block at end', 'failures', 'first failure'],
    results.map((result) => [
      result.scheme,
      result.peakUsedBytes,
      result.fewestFreeBytes,
      result.largestFreeBlockBytes,
      result.failureCount,
      result.firstFailure ? `line ${result.firstFailure.line}` : 'none',
    ]),
  );
}

function notesOn({ scheme, ignoredFrees }: Replay): string[] {
  if (scheme === 'heap_3') return [HEAP_3_NOTE];
  return ignoredFrees
    ? ['It cannot free, so it is played without the frees. On the device the first would assert.']
    : [];
}

function failureTexts({ firstFailure: failure }: Replay): string[] {
  if (failure === null) return [];
  const { cause, line, requestedBytes, neededBytes, freeBytes, freeBlockCount, largestFreeBlockBytes, map } =
    failure;
  const needs = neededBytes === requestedBytes ? '' : `, which takes ${formatCount(neededBytes)}`;
  const pieces =
    freeBlockCount > 1
      ? ` in ${counted(freeBlockCount, 'block')}, the largest of ${formatCount(largestFreeBlockBytes)}`
      : '';
  const heading = `${cause} at line ${line}. It asks for ${counted(requestedBytes, 'byte')}${needs}, with ${formatCount(freeBytes)} free${pieces}.`;
  return [[heading, ...map].join('\n  ')];
}
