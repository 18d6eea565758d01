/** What one line of a log says. An id names a block, usually by its address. */
export type Entry =
  | { readonly kind: 'allocate'; readonly id: Id; readonly size: number }
  | { readonly kind: 'free'; readonly id: Id }
  | { readonly kind: 'resize'; readonly from: Id; readonly id: Id; readonly size: number }
  /** It belongs to the format and changes nothing, as a row of column names does. */
  | { readonly kind: 'framing' }
  /** It is plainly meant as an operation, and cannot be read. */
  | { readonly kind: 'damaged'; readonly reason: string };

/** `null` is the NULL pointer. */
export type Id = string | null;

/** Reads the lines of one log in order, and gives `undefined` for those that are none of its business. */
export type LineParser = (line: string) => Entry | undefined;

export const FRAMING: Entry = { kind: 'framing' };

export function damaged(reason: string): Entry {
  return { kind: 'damaged', reason };
}
