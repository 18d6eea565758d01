import type { Cursor } from '../tokens';
import { BOOLEAN, type CType, DOUBLE, FLOAT, integer, POINTER } from './types';

const KEYWORD = /^(?:void|char|short|int|long|float|double|signed|unsigned|_Bool)$/;
const QUALIFIER = /^(?:const|volatile)$/;
/** The types of `stdint.h`, and the short forms of vendors' headers: `u32`, `s16`, `UINT8`. */
const SIZED = /^(?:(u)|s|(u?)int(?:_least)?)(8|16|32|64)(?:_t)?$/i;

/** Gives the type behind a typedef's name. */
export type Typedefs = (name: string) => CType | undefined;

export function isTypeWord(word: string, typedefs: Typedefs): boolean {
  return KEYWORD.test(word) || QUALIFIER.test(word) || namedType(word, typedefs) !== undefined;
}

/** Reads a type such as `const unsigned long` or `uint8_t *`. Takes nothing if none stands there. */
export function readType(cursor: Cursor, typedefs: Typedefs): CType | undefined {
  const keywords: string[] = [];
  let named: CType | undefined;
  let isPointer = false;
  for (let token = cursor.peek(); token; cursor.next(), token = cursor.peek()) {
    const begun: boolean = named !== undefined || keywords.length > 0;
    if (KEYWORD.test(token.text)) keywords.push(token.text);
    else if (begun && token.text === '*') isPointer = true;
    else if (!begun && namedType(token.text, typedefs)) named = namedType(token.text, typedefs);
    else if (!QUALIFIER.test(token.text)) break;
  }
  if (isPointer) return POINTER;
  // Old headers write `unsigned portBASE_TYPE`, so a sign may qualify a name.
  if (named) return keywords.includes('unsigned') ? { ...named, signed: false } : named;
  return keywords.length > 0 && !keywords.includes('void') ? basicType(keywords) : undefined;
}

function namedType(name: string, typedefs: Typedefs): CType | undefined {
  const [, short, long, bits] = SIZED.exec(name) ?? [];
  return typedefs(name) ?? (bits === undefined ? undefined : integer(Number(bits), !short && !long));
}

function basicType(keywords: readonly string[]): CType {
  if (keywords.includes('_Bool')) return BOOLEAN;
  if (keywords.includes('float')) return FLOAT;
  if (keywords.includes('double')) return DOUBLE;
  if (keywords.includes('char')) return integer(8, keywords.includes('signed'));
  const isLongLong = keywords.indexOf('long') !== keywords.lastIndexOf('long');
  return integer(keywords.includes('short') ? 16 : isLongLong ? 64 : 32, !keywords.includes('unsigned'));
}
