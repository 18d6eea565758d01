import type { SourceLocation } from '@rtos/core';
import { type Document, visit } from 'yaml';
import type { Origin } from './origin';

const FOREIGN_WORD = /\w{0,20}[^\p{ASCII}µ][^\s"]{0,20}/u;
const C_COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/** In a file of an unknown code page, the first word outside a comment that depends on which it is. */
export function guessedTextOf(
  content: Uint8Array | string,
  text: string,
  document: Document,
  locate: (offset: number) => SourceLocation,
): Origin['guessedText'] {
  if (typeof content === 'string' || !FOREIGN_WORD.test(text) || isUnicode(content)) return undefined;
  let guessed: Origin['guessedText'];
  visit(document, {
    Pair: (_, { key }) => (String(key) === 'about' ? visit.SKIP : undefined),
    Scalar(_, { value, range }) {
      const [word] = FOREIGN_WORD.exec(String(value).replaceAll(C_COMMENT, '')) ?? [];
      if (word === undefined) return undefined;
      guessed = { text: word, source: locate(Math.max(range?.[0] ?? 0, text.indexOf(word, range?.[0]))) };
      return visit.BREAK;
    },
  });
  return guessed;
}

/** UTF-16 and UTF-32 are full of zeros, which no code page has. */
function isUnicode(bytes: Uint8Array): boolean {
  return bytes.includes(0) || !new TextDecoder().decode(bytes).includes('\ufffd');
}
