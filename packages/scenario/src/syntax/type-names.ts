import type { Cursor } from './cursor';
import type { Prototype } from './tree';
import { BOOLEAN, type CType, INT, integer, POINTER, UNSIGNED, VOID } from './types';

const QUALIFIERS = ['const', 'volatile', 'static', 'extern', 'register', 'auto', 'inline', 'typedef'];
const BASIC = ['void', '_Bool', 'char', 'short', 'int', 'long', 'signed', 'unsigned'];
const OTHERS = ['enum', 'struct', 'union', 'float', 'double'];

/** The words in front of a declaration's names. */
export interface Specifiers {
  readonly type: CType;
  readonly words: readonly string[];
}

export function seesType(cursor: Cursor, ahead: number = 0): boolean {
  const { kind, text } = cursor.peek(ahead);
  if (kind === 'name') return cursor.context.types.has(text);
  return kind === 'keyword' && [QUALIFIERS, BASIC, OTHERS].some((words) => words.includes(text));
}

/** An enumeration's list is left for `onEnumerators` to read. */
export function parseSpecifiers(cursor: Cursor, onEnumerators?: () => void): Specifiers {
  const words: string[] = [];
  let named: CType | undefined;
  const hasType = (): boolean => named !== undefined || words.some((word) => BASIC.includes(word));
  while (seesType(cursor) && !(cursor.peek().kind === 'name' && hasType())) {
    if (cursor.sees('struct') || cursor.sees('union')) throw cursor.lacking('structures');
    if (cursor.sees('float') || cursor.sees('double')) throw cursor.lacking('floating point numbers');
    const { kind, text } = cursor.take();
    if (kind === 'name') named = cursor.context.types.get(text);
    else words.push(text);
    if (text !== 'enum') continue;
    named = INT;
    if (cursor.peek().kind === 'name') cursor.take();
    if (cursor.sees('{')) onEnumerators?.();
  }
  if (!hasType()) throw unknownType(cursor);
  return { type: named ?? basicType(words), words };
}

export function unknownType(cursor: Cursor): Error {
  const { kind, text } = cursor.peek();
  if (kind !== 'name') return cursor.unexpected('a type');
  return cursor.lacking(`type "${text}", and no structures`);
}

/** Plain `char` is unsigned on Arm. */
function basicType(words: readonly string[]): CType {
  if (words.includes('void')) return VOID;
  if (words.includes('_Bool')) return BOOLEAN;
  if (words.includes('char')) return integer(8, words.includes('signed'));
  const bits = words.includes('short') ? 16 : words.indexOf('long') < words.lastIndexOf('long') ? 64 : 32;
  return integer(bits, !words.includes('unsigned'));
}

/** Reads any stars. An address of bytes counts in bytes, so it is a plain number. */
export function withStars(cursor: Cursor, base: CType): CType {
  let type = base;
  while (cursor.accept('*')) {
    type = type === base && base.bits === 8 ? UNSIGNED : POINTER;
    while (cursor.accept('const') || cursor.accept('volatile'));
  }
  return type;
}

/** The type in a cast, a `sizeof` or a prototype. A pointer to anything at all is an address. */
export function parseTypeName(cursor: Cursor): CType {
  const start = cursor.position;
  while (cursor.accept('const') || cursor.accept('volatile') || cursor.accept('struct'));
  if (cursor.peek().kind === 'name' && !seesType(cursor) && cursor.sees('*', 1)) {
    cursor.take();
    return withStars(cursor, POINTER);
  }
  cursor.position = start;
  return withStars(cursor, parseSpecifiers(cursor).type);
}

/** `[type] name(parameters)` */
export function parsePrototype(cursor: Cursor): Prototype {
  const result = cursor.sees('(', 1) ? undefined : parseTypeName(cursor);
  const name = cursor.name();
  const parameters: Prototype['parameters'][number][] = [];
  cursor.expect('(');
  if (cursor.sees('void') && cursor.sees(')', 1)) cursor.take();
  while (!cursor.accept(')')) {
    if (parameters.length > 0) cursor.expect(',');
    const isBare = !seesType(cursor) && (cursor.sees(',', 1) || cursor.sees(')', 1));
    const type = isBare ? UNSIGNED : parseTypeName(cursor);
    parameters.push({ type, name: cursor.peek().kind === 'name' ? cursor.name() : '' });
    if (cursor.sees('[')) throw cursor.lacking('arrays');
  }
  return { name, result, parameters };
}
