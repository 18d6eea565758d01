import { existsSync } from 'node:fs';
import type { DesignSizing, HeapSize, LogSizing } from '@rtos/heap-lab';
import { counted, formatCount, oneLine } from '@rtos/text';
import { isSource } from '@rtos/toolchain';
import { isElfFile } from '../design/file-kinds';
import { exampleFiles } from '../examples';
import { EXIT } from '../exit';
import { divertConsole, print, printJson } from '../terminal/output';
import { type Cell, table } from '../terminal/table';
import type { LogCommandOptions } from './options';
import { sizeDesign, sizeLog } from './sizing';
import { byScheme, HEAP_3_NOTE } from './wording';

const DESIGN_EXTENSION = /\.(?:json|ya?ml|[cm]?[jt]s)$/i;

export async function size(file: string, options: LogCommandOptions): Promise<void> {
  if (options.json) divertConsole();
  const isDesign =
    DESIGN_EXTENSION.test(file) ||
    isSource(file) ||
    isElfFile(file) ||
    (!existsSync(file) && exampleFiles().has(file));
  const { heading, about, schemes, configuredBytes } = await (isDesign ? sizeDesign : sizeLog)(file, options);
  if (schemes.every((result) => result.size === null)) process.exitCode = EXIT.finding;
  if (options.json) return printJson({ ...about, configuredBytes, schemes });

  const now = configuredBytes === undefined ? '' : `\nThe heap has ${counted(configuredBytes, 'byte')} now.`;
  const rows = schemes.map((result) => [result.scheme, ...cellsOf(result.size)]);
  const sections = [
    heading + now,
    table(['scheme', 'smallest', 'works from', 'verified up to'], rows),
    [
      ...byScheme(schemes, notesOn).map(oneLine),
      ...footnotes(schemes.flatMap((result) => result.size ?? [])),
    ].join('\n'),
  ];
  print(sections.join('\n\n'));
}

function cellsOf(found: HeapSize | null): Cell[] {
  if (found === null) return ['-', '-', '-'];
  return [
    `${formatCount(found.smallestBytes)}${found.isProvenSmallest ? '' : '*'}`,
    found.recommendedBytes,
    found.verifiedUpToBytes,
  ];
}

function notesOn(result: LogSizing | DesignSizing): string[] {
  const { scheme, size: found } = result;
  if ('fault' in result && result.fault)
    return [`No size works, because of the fault ${result.fault.code}. ${result.fault.message}`];
  if (found === null) return ['An allocation fails even in the largest heap that was tried.'];
  const notes = scheme === 'heap_3' ? [HEAP_3_NOTE] : [];
  if ('ignoredFrees' in result && result.ignoredFrees)
    notes.push('It cannot free, so its size holds only with the frees taken out of the firmware.');
  if (found.largestFailingBytes !== null) {
    notes.push(
      `It works with ${formatCount(found.smallestBytes)} bytes and yet fails with ${formatCount(found.largestFailingBytes)}.`,
    );
  }
  return notes;
}

function footnotes(found: readonly HeapSize[]): string[] {
  if (found.length === 0) return [];
  return [
    ...(found.every(({ isProvenSmallest }) => isProvenSmallest)
      ? []
      : ['* Not every smaller size was tried.']),
    'Every aligned size from "works from" to the verified one was tried, and works.',
    'The first of them may leave no byte spare: add a margin for what this run did not do.',
  ];
}
