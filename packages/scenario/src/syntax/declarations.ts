import type { Cursor } from './cursor';
import { ONE, parseValue } from './expressions';
import type { Expression, Statement } from './tree';
import { parsePrototype, parseSpecifiers, seesType, withStars } from './type-names';
import { INT, VOID } from './types';

/** Also true of one whose type is unknown, such as `Frame frame;` or `Frame *frame;`. */
export function seesDeclaration(cursor: Cursor): boolean {
  if (seesType(cursor)) return true;
  const isName = (ahead: number): boolean => cursor.peek(ahead).kind === 'name';
  if (!isName(0) || cursor.peek(1).gap === 'line') return false;
  return isName(1) || (cursor.sees('*', 1) && isName(2) && (cursor.sees('=', 3) || cursor.sees(';', 3)));
}

/** Variables, enumerations, a `typedef` or a function's prototype, up to the `;`. */
export function parseDeclaration(cursor: Cursor): Statement[] {
  const start = cursor.position;
  const declared: Statement[] = [];
  const { type: base, words } = parseSpecifiers(cursor, () => declared.push(...parseEnumerators(cursor)));
  if (words.includes('enum') && cursor.peek().kind !== 'name') return declared;
  do {
    if (cursor.sees('*') && base !== VOID) throw cursor.lacking('pointers');
    const type = withStars(cursor, base);
    const { place } = cursor;
    const name = cursor.name();
    if (cursor.sees('[')) throw cursor.lacking('arrays');
    if (cursor.sees('(')) return skipPrototype(cursor, start);
    if (type === VOID) throw cursor.refusal('A variable cannot be void.');
    if (words.includes('typedef')) cursor.context.types.set(name, type);
    else if (!words.includes('extern')) {
      const value = cursor.accept('=') ? parseValue(cursor) : undefined;
      const isConstant = words.includes('const') && type === base;
      declared.push({
        kind: 'declaration',
        name,
        type,
        isConstant,
        isStatic: words.includes('static'),
        value,
        place,
      });
    }
  } while (cursor.accept(','));
  return declared;
}

/** Every function can be called from anywhere, so a prototype says nothing new. */
function skipPrototype(cursor: Cursor, start: number): Statement[] {
  cursor.position = start;
  const { place } = cursor;
  parsePrototype(cursor);
  if (cursor.sees('{')) throw cursor.refusal('Each function has a key of its own under "functions".', place);
  return [];
}

function parseEnumerators(cursor: Cursor): Statement[] {
  const constants: Statement[] = [];
  let next: Expression = { kind: 'number', value: 0n, type: INT };
  cursor.expect('{');
  do {
    if (cursor.sees('}')) break;
    const { place } = cursor;
    const name = cursor.name();
    const value = cursor.accept('=') ? parseValue(cursor) : next;
    constants.push({ kind: 'declaration', name, type: INT, isConstant: true, isStatic: true, value, place });
    next = { kind: 'binary', operator: '+', left: { kind: 'name', name }, right: ONE };
  } while (cursor.accept(','));
  cursor.expect('}');
  return constants;
}
