import { ARM_LAYOUT, InputError, isInputError, type Layout } from '@rtos/core';
import { decodeLines } from '@rtos/text';
import stripAnsi from 'strip-ansi';
import type { AllocationLog, LogFormat, SizeReading } from './allocation-log';
import type { LineParser } from './entry';
import { csvParser } from './formats/csv';
import { EspIdfParser } from './formats/esp-idf';
import { parseMbed } from './formats/mbed';
import { mtraceParser } from './formats/mtrace';
import { patternParser } from './formats/pattern';
import { PrintParser } from './formats/prints';
import { checkLimit } from './limits';
import { LogBuilder } from './log-builder';
import { HEXADECIMAL } from './questions';
import { Readings } from './readings';

export interface LogOptions {
  /** Names the log in errors. */
  readonly path?: string;
  /**
   * Regular expressions with the named groups `id`, and optionally `op` and `size`, in place of the known formats.
   * Without `op`, a match with a size allocates and any other frees.
   */
  readonly patterns?: readonly string[];
  /** Left out, it follows from the format and the sizes. */
  readonly sizes?: SizeReading;
  /** Of sizes that have no `0x`. Left out, it is the one that fits the addresses. */
  readonly base?: 10 | 16;
  /** Of the device that wrote the log. The default is 32-bit Arm. */
  readonly layout?: Layout;
}

interface Candidate {
  readonly parser: LineParser;
  readonly readings: Readings;
}

/** Every format reads the start of a log. Once one has found this many operations, it goes on alone. */
const DECISIVE_OPERATIONS = 200;

/**
 * Reads an allocation log in any known format and encoding. Given chunks, it holds only one at a time.
 * @throws InputError if the log is not text, has no allocation, fits two readings equally, or goes past one of `LOG_LIMITS`.
 */
export function readAllocationLog(
  input: string | Uint8Array | Iterable<Uint8Array>,
  { path = 'log', patterns = [], sizes, base, layout = ARM_LAYOUT }: LogOptions = {},
): AllocationLog {
  const given = base === undefined ? {} : { base: base === 16 ? HEXADECIMAL : 0 };
  let candidates = parsersFor(patterns).map(([format, parser]) => ({
    parser,
    readings: new Readings(format, new LogBuilder(format, layout), given),
  }));
  let lineCount = 0;
  let isInLine = false;
  try {
    for (const text of decodeLines(chunksOf(input))) {
      isInLine = true;
      checkLimit('lines', ++lineCount, 'lines');
      const line = stripAnsi(text).normalize('NFKC').trimEnd();
      for (const { parser, readings } of line === '' ? [] : candidates)
        for (const statement of parser.parse(line)) readings.add(statement, lineCount);
      if (candidates.length > 1 && scoreOf(leaderOf(candidates)) >= DECISIVE_OPERATIONS) {
        candidates = [leaderOf(candidates)];
      }
      isInLine = false;
    }
    const leader = leaderOf(candidates);
    if (scoreOf(leader) === 0) throw nothingFound(candidates, lineCount, path, patterns.length > 0);
    const { builder, reading } = leader.readings.choose();
    for (const entry of leader.parser.finish?.() ?? []) builder.addAtEnd(entry, lineCount);
    return builder.finish(lineCount, sizes, reading);
  } catch (error) {
    if (!isInputError(error) || error.source) throw error;
    throw new InputError(error.message, isInLine ? { file: path, line: lineCount } : { file: path });
  }
}

/** In order of precedence, where two read a log equally well. */
function parsersFor(patterns: readonly string[]): [LogFormat, LineParser][] {
  if (patterns.length > 0) return [['pattern', patternParser(patterns)]];
  return [
    ['esp-idf', new EspIdfParser()],
    ['mbed', { parse: parseMbed }],
    ['mtrace', mtraceParser()],
    ['csv', csvParser()],
    ['prints', new PrintParser()],
  ];
}

function chunksOf(input: string | Uint8Array | Iterable<Uint8Array>): Iterable<Uint8Array> {
  if (typeof input === 'string') return [new TextEncoder().encode(input)];
  return ArrayBuffer.isView(input) ? [input as Uint8Array] : input;
}

/**
 * How many lines a format accounts for. One with a grammar also scores those that it finds damaged, or prints, which
 * have none, would win by misreading them.
 */
function scoreOf({ readings }: Candidate): number {
  const { allocations, usedLines, damagedLines } = readings.best.builder;
  return allocations === 0 ? 0 : usedLines + (readings.format === 'prints' ? 0 : damagedLines.count);
}

/** `malloc 48 0x02a4` is a print or a row of a table. Where they tie, the addresses tell. */
function leaderOf(candidates: readonly Candidate[]): Candidate {
  const fitsOf = ({ readings }: Candidate): number => readings.best.builder.placement.fits;
  return candidates.reduce((leader, candidate) => {
    const lead = scoreOf(candidate) - scoreOf(leader);
    return lead > 0 || (lead === 0 && fitsOf(leader) === 0 && fitsOf(candidate) > 0) ? candidate : leader;
  });
}

function nothingFound(
  candidates: readonly Candidate[],
  lineCount: number,
  file: string,
  hasPattern: boolean,
): InputError {
  if (lineCount === 0) return new InputError('The log is empty.', { file });
  const builders = candidates.map(({ readings }) => readings.best.builder);
  const [flaw] = builders.flatMap((builder) => builder.damagedLines.first);
  if (flaw)
    return new InputError(`No allocation could be read. This line is skipped because ${flaw.reason}.`, {
      file,
      line: flaw.line,
    });
  if (builders.some((builder) => builder.failedOnDevice.count > 0)) {
    return new InputError('Every allocation in the log gave NULL, so there is nothing to play.', { file });
  }
  const advice = hasPattern
    ? 'None matches a pattern with an allocation and its size.'
    : 'A log is CSV (op,id,size), glibc mtrace, an Mbed or ESP-IDF heap trace, or prints such as "malloc 0x20001a40 64". ' +
      'Describe any other with --pattern.';
  return new InputError(
    `No allocation was found in ${lineCount === 1 ? 'the one line' : `${lineCount} lines`}. ${advice}`,
    { file },
  );
}
