import { ARM_LAYOUT, InputError, isInputError, type Layout } from '@rtos/core';
import { decodeLines } from '@rtos/text';
import stripAnsi from 'strip-ansi';
import type { AllocationLog, LogFormat, SizeReading } from './allocation-log';
import type { LineParser } from './entry';
import { csvParser } from './formats/csv';
import { parseMbed } from './formats/mbed';
import { mtraceParser } from './formats/mtrace';
import { patternParser } from './formats/pattern';
import { parsePrint } from './formats/prints';
import { checkLimit } from './limits';
import { LogBuilder } from './log-builder';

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
  /** Of the device that wrote the log. The default is 32-bit Arm. */
  readonly layout?: Layout;
}

interface Candidate {
  readonly parse: LineParser;
  readonly builder: LogBuilder;
}

/** Every format reads the start of a log. Once one has found this many operations, it goes on alone. */
const DECISIVE_OPERATIONS = 200;

/**
 * Reads an allocation log in any known format and encoding. Given chunks, it holds only one at a time.
 * @throws InputError if the log is not text, has no allocation, or goes past one of `LOG_LIMITS`.
 */
export function readAllocationLog(
  input: string | Uint8Array | Iterable<Uint8Array>,
  { path = 'log', patterns = [], sizes, layout = ARM_LAYOUT }: LogOptions = {},
): AllocationLog {
  let candidates = parsersFor(patterns).map(([format, parse]) => ({
    parse,
    builder: new LogBuilder(format, layout),
  }));
  let lineCount = 0;
  let isInLine = false;
  try {
    for (const text of decodeLines(chunksOf(input))) {
      isInLine = true;
      checkLimit('lines', ++lineCount, 'lines');
      const line = stripAnsi(text).normalize('NFKC').trimEnd();
      for (const { parse, builder } of line === '' ? [] : candidates) {
        const entry = parse(line);
        if (entry !== undefined) builder.add(entry, lineCount);
      }
      if (candidates.length > 1 && scoreOf(leaderOf(candidates)) >= DECISIVE_OPERATIONS) {
        candidates = [leaderOf(candidates)];
      }
      isInLine = false;
    }
  } catch (error) {
    if (!isInputError(error) || error.source) throw error;
    throw new InputError(error.message, isInLine ? { file: path, line: lineCount } : { file: path });
  }
  const { builder } = leaderOf(candidates);
  if (builder.allocations > 0) return builder.finish(lineCount, sizes);
  throw nothingFound(candidates, lineCount, path, patterns.length > 0);
}

/** In order of precedence, where two read a log equally well. */
function parsersFor(patterns: readonly string[]): [LogFormat, LineParser][] {
  if (patterns.length > 0) return [['pattern', patternParser(patterns)]];
  return [
    ['mbed', parseMbed],
    ['mtrace', mtraceParser()],
    ['csv', csvParser()],
    ['prints', parsePrint],
  ];
}

function chunksOf(input: string | Uint8Array | Iterable<Uint8Array>): Iterable<Uint8Array> {
  if (typeof input === 'string') return [new TextEncoder().encode(input)];
  return ArrayBuffer.isView(input) ? [input as Uint8Array] : input;
}

/** A format that reads any line also scores those that it finds damaged, or a laxer one would win by misreading them. */
function scoreOf({ builder }: Candidate): number {
  return builder.allocations === 0 ? 0 : builder.allocations + builder.frees + builder.damagedLines.count;
}

function leaderOf(candidates: readonly Candidate[]): Candidate {
  return candidates.reduce((leader, candidate) =>
    scoreOf(candidate) > scoreOf(leader) ? candidate : leader,
  );
}

function nothingFound(
  candidates: readonly Candidate[],
  lineCount: number,
  file: string,
  hasPattern: boolean,
): InputError {
  if (lineCount === 0) return new InputError('The log is empty.', { file });
  const [flaw] = candidates.flatMap(({ builder }) => builder.damagedLines.first);
  if (flaw)
    return new InputError(`No allocation could be read. This line is skipped because ${flaw.reason}.`, {
      file,
      line: flaw.line,
    });
  if (candidates.some(({ builder }) => builder.failedOnDevice.count > 0)) {
    return new InputError('Every allocation in the log gave NULL, so there is nothing to play.', { file });
  }
  const advice = hasPattern
    ? 'None matches a pattern with an allocation and its size.'
    : 'A log is CSV (op,id,size), glibc mtrace, an Mbed memory trace, or prints such as "malloc 0x20001a40 64". ' +
      'Describe any other with --pattern.';
  return new InputError(
    `No allocation was found in ${lineCount === 1 ? 'the one line' : `${lineCount} lines`}. ${advice}`,
    { file },
  );
}
