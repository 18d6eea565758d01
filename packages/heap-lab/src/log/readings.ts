// A line such as `malloc 20000410 40` can be read in several ways, and only the whole log tells which is meant. A log is
// streamed, so every way is followed at once: a reading splits at the first line that asks a new question, and is
// dropped when it has fallen hopelessly behind.
import { InputError } from '@rtos/core';
import { counted } from '@rtos/text';
import type { LogFormat } from './allocation-log';
import type { Statement } from './entry';
import type { LogBuilder } from './log-builder';
import { type Answers, HEXADECIMAL, type Question, QUESTIONS } from './questions';

export interface Reading {
  readonly answers: Answers;
  readonly builder: LogBuilder;
}

/** How many more contradictions than the best a reading may have, and still be followed. */
const HOPELESS = 200;
/** One block may end where the next starts by chance. */
const CONVINCING_FITS = 2;
/** Fits that are rarer than this among the allocations are chance. */
const TELLING_SHARE = 0.25;

/** The ways to read one log in one format. */
export class Readings {
  /** The usual one first. */
  private all: Reading[];

  constructor(
    readonly format: LogFormat,
    builder: LogBuilder,
    given: Answers,
  ) {
    this.all = [{ answers: { ...given }, builder }];
  }

  /** The one that the log speaks for so far. */
  get best(): Reading {
    return this.all.reduce((best, reading) => (isBetter(reading, best) ? reading : best));
  }

  add(statement: Statement, line: number): void {
    // A reading that splits off is appended, and so gets this line too.
    for (const reading of this.all) {
      const entry =
        typeof statement === 'function' ? statement((question) => this.answer(reading, question)) : statement;
      reading.builder.add(entry, line);
    }
    if (this.all.length === 1) return;
    const most = this.best.builder.contradictions + HOPELESS;
    if (this.all.some(({ builder }) => builder.contradictions > most))
      this.all = this.all.filter(({ builder }) => builder.contradictions <= most);
  }

  /** The best reading, and words for it if there was a choice. Refuses a log that two readings fit equally. */
  choose(): { builder: LogBuilder; reading?: string } {
    const { best } = this;
    const rival = this.all.find((other) => other !== best && isRival(other, best));
    if (rival) throw twoFit(best, rival);
    const phrases = questionsOf(best).map((question) => phraseOf(best, question));
    return { builder: best.builder, reading: phrases.length > 0 ? phrases.join(', ') : undefined };
  }

  private answer(reading: Reading, question: Question): number {
    const { answers, builder } = reading;
    if (answers[question] !== undefined) return answers[question];
    for (let other = 1; other < QUESTIONS[question].length; other++)
      this.all.push({ answers: { ...answers, [question]: other }, builder: builder.copy() });
    return (answers[question] = 0);
  }
}

function isBetter({ builder }: Reading, { builder: other }: Reading): boolean {
  if (builder.allocations === 0 || other.allocations === 0) return builder.allocations > other.allocations;
  const gain = builder.placement.fits - other.placement.fits;
  const cost = builder.contradictions - other.contradictions;
  return cost === 0 ? gain >= CONVINCING_FITS : gain > 2 * cost;
}

/** Whether a reading gives other figures than the best, and the log speaks for it as much. */
function isRival(other: Reading, best: Reading): boolean {
  const [a, b] = [other.builder, best.builder];
  if (a.contradictions !== b.contradictions || a.allocatedBytes === b.allocatedBytes) return false;
  const gain = a.placement.fits - b.placement.fits;
  if (gain !== 0) return gain > 0 && gain >= TELLING_SHARE * (a.allocations - 1);
  // With nothing else to go by, sizes are decimal, unless only in hexadecimal do they look like a heap's blocks.
  if (other.answers.base === HEXADECIMAL && best.answers.base !== HEXADECIMAL)
    return a.evidence.looksLikeBlocks && !b.evidence.looksLikeBlocks && a.hasBareAddresses;
  return differences(best, other).some((question) => question === 'size' || question === 'order');
}

function twoFit(best: Reading, rival: Reading): InputError {
  const open = differences(best, rival);
  const told = (reading: Reading): string =>
    `${open.map((question) => phraseOf(reading, question)).join(' and ')} (${counted(reading.builder.allocatedBytes, 'byte')} in all)`;
  const advice = open.every((question) => question === 'base')
    ? 'Say which with --base 10 or --base 16, or describe the lines with --pattern.'
    : String.raw`Say which with --pattern, as in --pattern 'malloc (?<id>\w+) (?<size>\w+)' --pattern 'free (?<id>\w+)'.`;
  return new InputError(`Two readings fit this log: with ${told(best)}, and with ${told(rival)}. ${advice}`);
}

function questionsOf({ answers }: Reading): Question[] {
  return (Object.keys(QUESTIONS) as Question[]).filter((question) => answers[question] !== undefined);
}

function differences(a: Reading, b: Reading): Question[] {
  return questionsOf(a).filter((question) => (b.answers[question] ?? 0) !== a.answers[question]);
}

function phraseOf({ answers }: Reading, question: Question): string {
  return QUESTIONS[question][answers[question] ?? 0] as string;
}
