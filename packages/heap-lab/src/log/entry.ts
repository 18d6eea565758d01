import type { Ask } from './questions';

/** One thing that a line of a log says. An id names a block, usually by its address. */
export type Entry =
  /** `isBare` is for an address in hexadecimal with no `0x`. */
  | { readonly kind: 'allocate'; readonly id: Id; readonly size: number; readonly isBare?: boolean }
  /** `ifLive` is for words that may be prose. They count only if they name a block that is allocated. */
  | { readonly kind: 'free'; readonly id: Id; readonly ifLive?: boolean }
  | { readonly kind: 'resize'; readonly from: Id; readonly id: Id; readonly size: number }
  /** It belongs to the format and changes nothing, as a row of column names does. */
  | { readonly kind: 'framing' }
  /** It is plainly meant as an operation, and cannot be read. With `ifLive`, that is so only if this block is. */
  | { readonly kind: 'damaged'; readonly reason: string; readonly ifLive?: Id };

/** `null` is the NULL pointer. */
export type Id = string | null;

/** An entry, or a function that gives one once it is told how this log is to be read. */
export type Statement = Entry | ((ask: Ask) => Entry);

/** Reads the lines of one log in order. */
export interface LineParser {
  /** Gives nothing for a line that is none of its business. */
  parse(line: string): readonly Statement[];
  /** What follows from the end of the log. */
  finish?(): readonly Entry[];
}

export const FRAMING: Entry = { kind: 'framing' };

export function damaged(reason: string): Entry {
  return { kind: 'damaged', reason };
}

/** The parser of a format that has at most one statement to a line. */
export function lineByLine(parse: (line: string) => Statement | undefined): LineParser {
  return {
    parse(line) {
      const statement = parse(line);
      return statement === undefined ? [] : [statement];
    },
  };
}
