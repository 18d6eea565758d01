// Both forms of a function are read here. In the list form each item ends as if with a `;`, and a `for (;;)` that is an
// item of its own has all the rest for its body.
import type { Cursor } from './cursor';
import { parseDeclaration, seesDeclaration } from './declarations';
import { parseExpression, parseValue } from './expressions';
import { CodeError, type Place } from './tokens';
import type { Expression, Statement } from './tree';

/** Reads to the end of the function or of the block. A statement that cannot be read is reported and left out. */
export function parseStatements(cursor: Cursor): Statement[] {
  const statements: Statement[] = [];
  for (cursor.skipItemEnds(); cursor.peek().kind !== 'end' && !cursor.sees('}'); cursor.skipItemEnds()) {
    const start = cursor.position;
    try {
      for (const statement of parseStatement(cursor)) statements.push(statement);
    } catch (error) {
      if (!(error instanceof CodeError)) throw error;
      const opensBody = skipStatement(cursor, start);
      cursor.context.report(error, cursor.since(start));
      if (opensBody) statements.push(...parseStatementsAfterBadHead(cursor));
    }
  }
  return statements;
}

/** Moves past what is left of a statement. True if it stopped at the brace that opens a body. */
function skipStatement(cursor: Cursor, start: number): boolean {
  const failedAt = cursor.position;
  cursor.position = start;
  const isHead = ['if', 'else', 'for', 'while', 'switch'].some((word) => cursor.sees(word));
  for (let braces = 0; cursor.peek().kind !== 'end';) {
    if (cursor.position >= Math.max(failedAt, start + 1) && braces === 0) {
      if (isHead && cursor.sees('{')) return true;
      const { kind, text } = cursor.peek(-1);
      const startsLine = cursor.position === failedAt && cursor.peek().gap === 'line';
      if (
        cursor.sees('}') ||
        kind === 'item-end' ||
        startsLine ||
        (text === ';' && (!isHead || cursor.peek().gap === 'line'))
      )
        break;
    }
    const { text } = cursor.take();
    braces = Math.max(0, braces + Number(text === '{') - Number(text === '}'));
  }
  return false;
}

/** The body may have mistakes of its own. As it may be a loop's or a switch's, it counts as both. */
function parseStatementsAfterBadHead(cursor: Cursor): Statement[] {
  const { place } = cursor;
  cursor.take();
  const inner = cursor.nested(() => parseStatements(cursor));
  cursor.accept('}');
  cursor.skipItemEnds();
  cursor.accept('else');
  const body: Statement[] = [{ kind: 'switch', value: { kind: 'name', name: 'NULL' }, body: inner, place }];
  return [{ kind: 'loop', test: undefined, body, place }];
}

function parseStatement(cursor: Cursor): Statement[] {
  const { place } = cursor;
  if (cursor.accept(';')) return [];
  if (cursor.sees('{')) return [{ kind: 'block', body: parseBlock(cursor), place }];
  if (cursor.accept('if')) return [parseIf(cursor, place)];
  if (cursor.accept('for')) return [parseFor(cursor, place)];
  if (cursor.accept('while')) return [parseLoop(cursor, place, parseCondition(cursor))];
  if (cursor.accept('switch'))
    return [{ kind: 'switch', value: parseCondition(cursor), body: parseBlock(cursor), place }];
  if (cursor.sees('case') || cursor.sees('default')) {
    const value = cursor.take().text === 'case' ? parseValue(cursor) : undefined;
    cursor.expect(':');
    return [{ kind: 'case', value, place }];
  }
  if (cursor.sees('else')) throw cursor.refusal('This else has no if before it.');
  if (cursor.sees('goto') || cursor.sees(':', 1)) throw cursor.lacking('goto, and no labels');
  const statements = parseSimpleStatement(cursor, place);
  // A function that is one short text needs no `;`.
  if (cursor.peek().kind !== 'item-end' && cursor.peek().kind !== 'end') cursor.expect(';');
  return statements;
}

/** One that ends with a `;`. */
function parseSimpleStatement(cursor: Cursor, place: Place): Statement[] {
  if (cursor.accept('break')) return [{ kind: 'break', place }];
  if (cursor.accept('continue')) return [{ kind: 'continue', place }];
  if (cursor.accept('return')) {
    const hasValue = !cursor.sees(';') && cursor.peek().text !== '';
    return [{ kind: 'return', value: hasValue ? parseExpression(cursor) : undefined, place }];
  }
  if (!cursor.accept('do')) return parseStart(cursor, place);
  const body = parseBody(cursor);
  cursor.skipItemEnds();
  const testAfter = cursor.place;
  cursor.expect('while');
  return [{ kind: 'loop', test: parseCondition(cursor), testAfter, body, place }];
}

/** What a `for` may start with. */
function parseStart(cursor: Cursor, place: Place): Statement[] {
  if (seesDeclaration(cursor)) return parseDeclaration(cursor);
  return [{ kind: 'expression', value: parseExpression(cursor), place }];
}

export function parseBlock(cursor: Cursor): Statement[] {
  cursor.skipItemEnds();
  const { place } = cursor;
  cursor.expect('{');
  const body = cursor.nested(() => parseStatements(cursor));
  if (!cursor.accept('}')) cursor.context.report(cursor.refusal('Its { is never closed.', place));
  return body;
}

function parseBody(cursor: Cursor): Statement[] {
  if (cursor.peek().kind === 'item-end') {
    if (cursor.sees('{', 1)) return parseBlock(cursor);
    throw cursor.refusal(
      'In a list, what it governs goes on the same line. For several statements, write the function as a block of C, after "|".',
    );
  }
  return cursor.nested(() => parseStatement(cursor));
}

function parseCondition(cursor: Cursor): Expression {
  cursor.expect('(');
  const test = parseExpression(cursor);
  cursor.expect(')');
  return test;
}

function parseIf(cursor: Cursor, place: Place): Statement {
  const test = parseCondition(cursor);
  const yes = parseBody(cursor);
  cursor.skipItemEnds();
  return { kind: 'if', test, yes, no: cursor.accept('else') ? parseBody(cursor) : [], place };
}

function parseFor(cursor: Cursor, place: Place): Statement {
  cursor.expect('(');
  const start = cursor.sees(';') ? [] : parseStart(cursor, place);
  cursor.expect(';');
  const test = cursor.sees(';') ? undefined : parseExpression(cursor);
  cursor.expect(';');
  const advance = cursor.sees(')') ? undefined : parseExpression(cursor);
  cursor.expect(')');
  return { kind: 'block', body: [...start, parseLoop(cursor, place, test, advance)], place };
}

function parseLoop(
  cursor: Cursor,
  place: Place,
  condition: Expression | undefined,
  advance?: Expression,
): Statement {
  const test = condition && !isAlwaysTrue(condition) ? condition : undefined;
  const ends = cursor.sees(';') ? 1 : 0;
  const takesRest = !test && cursor.peek(ends).kind === 'item-end' && !cursor.sees('{', ends + 1);
  const body = takesRest ? cursor.nested(() => parseStatements(cursor)) : parseBody(cursor);
  return { kind: 'loop', test, advance, body, place };
}

function isAlwaysTrue(test: Expression): boolean {
  return test.kind === 'number'
    ? test.value !== 0n
    : test.kind === 'name' && /^(true|pdTRUE)$/.test(test.name);
}
