import type { Cursor } from './cursor';
import { parseCharacter, parseNumber, parseString } from './literals';
import type { Argument, Expression } from './tree';
import { parseTypeName, seesType } from './type-names';
import { INT, POINTER, UNSIGNED } from './types';

/** From the loosest to the tightest. */
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level + 1] as const),
  ),
);
const ASSIGNMENT = /^(|[-+*/%&|^]|<<|>>)=$/;

export const ONE: Expression = { kind: 'number', value: 1n, type: INT };

export function parseExpression(cursor: Cursor): Expression {
  const left = parseValue(cursor);
  if (!cursor.accept(',')) return left;
  return { kind: 'binary', operator: ',', left, right: cursor.nested(() => parseExpression(cursor)) };
}

/** An expression that ends at a comma. */
export function parseValue(cursor: Cursor): Expression {
  return cursor.nested(() => {
    const left = parseOperations(cursor, parseUnary(cursor), 0);
    if (cursor.accept('?')) {
      const yes = parseExpression(cursor);
      cursor.expect(':');
      return { kind: 'choice', test: left, yes, no: parseValue(cursor) };
    }
    const operator = ASSIGNMENT.exec(cursor.peek().text)?.[1];
    if (operator === undefined) return left;
    cursor.take();
    return assignment(cursor, left, operator, parseValue(cursor));
  });
}

/** Adds to `left` the operators that bind more tightly than `level`. */
function parseOperations(cursor: Cursor, left: Expression, level: number): Expression {
  const operator = cursor.peek().text;
  const precedence = PRECEDENCE.get(operator) ?? 0;
  if (precedence <= level) return left;
  cursor.take();
  return cursor.nested(() => {
    const right = parseOperations(cursor, parseUnary(cursor), precedence);
    return parseOperations(cursor, { kind: 'binary', operator, left, right }, level);
  });
}

function assignment(
  cursor: Cursor,
  left: Expression,
  operator: string,
  right: Expression,
  givesOld?: boolean,
): Expression {
  if (left.kind !== 'name')
    throw cursor.refusal('Only a variable can be given a value.', cursor.peek(-1).place);
  const value: Expression = operator === '' ? right : { kind: 'binary', operator, left, right };
  return { kind: 'assignment', name: left.name, value, givesOld };
}

function parseUnary(cursor: Cursor): Expression {
  const operand = (): Expression => cursor.nested(() => parseUnary(cursor));
  const { text: operator } = cursor.peek();
  if (cursor.sees('*')) throw cursor.lacking('pointers');
  if (cursor.accept('&')) return checkPostfix(cursor, { kind: 'address', name: cursor.name() });
  if (cursor.accept('++') || cursor.accept('--'))
    return assignment(cursor, operand(), operator.charAt(0), ONE);
  if (['-', '+', '!', '~'].some((mark) => cursor.accept(mark)))
    return { kind: 'unary', operator, operand: operand() };
  const isSizeof = cursor.accept('sizeof');
  if (!seesCast(cursor)) return isSizeof ? { kind: 'sizeof', operand: operand() } : parsePostfix(cursor);
  cursor.take();
  const isStructure = cursor.context.types.get(cursor.peek().text) === POINTER && cursor.sees(')', 1);
  if (isStructure) throw cursor.lacking('structures');
  const type = parseTypeName(cursor);
  cursor.expect(')');
  if (!isSizeof) return { kind: 'cast', type, operand: operand() };
  return { kind: 'number', value: BigInt(type.bits / 8), type: UNSIGNED };
}

function seesCast(cursor: Cursor): boolean {
  return cursor.sees('(') && (seesType(cursor, 1) || (cursor.sees('*', 2) && cursor.sees(')', 3)));
}

function parsePostfix(cursor: Cursor): Expression {
  const operand = checkPostfix(cursor, parsePrimary(cursor));
  if (!cursor.sees('++') && !cursor.sees('--')) return operand;
  return assignment(cursor, operand, cursor.take().text.charAt(0), ONE, true);
}

function checkPostfix(cursor: Cursor, operand: Expression): Expression {
  if (cursor.sees('[')) throw cursor.lacking('arrays');
  if (cursor.sees('.') || cursor.sees('->')) throw cursor.lacking('structures');
  return operand;
}

function parsePrimary(cursor: Cursor): Expression {
  const { kind, place } = cursor.peek();
  if (kind === 'number') return parseNumber(cursor);
  if (kind === 'string') return parseString(cursor);
  if (kind === 'character') return parseCharacter(cursor);
  if (cursor.accept('(')) {
    const inner = parseExpression(cursor);
    cursor.expect(')');
    return inner;
  }
  if (kind !== 'name') throw cursor.unexpected('a number, a name or a "string"');
  const name = cursor.name();
  if (!cursor.accept('(')) return { kind: 'name', name };
  const args: Argument[] = [];
  if (cursor.accept(')')) return { kind: 'call', name, args, place };
  do {
    const start = cursor.position;
    args.push({ value: parseValue(cursor), text: cursor.textSince(start) });
  } while (cursor.accept(','));
  cursor.expect(')');
  return { kind: 'call', name, args, place };
}
