import { CError, recovering } from '../diagnostics';
import { Cursor, type Token } from '../tokens';
import { Parser } from './parser';
import { type CType, INT, integer } from './types';
import { failure, isTrue, typed, type Value } from './value';

/** The names that C declarations have introduced. */
export interface Declared {
  readonly typedefs: ReadonlyMap<string, CType>;
  readonly enumerators: ReadonlyMap<string, Value>;
}

const INTMAX = integer(64, true);

/** Evaluates expanded tokens as the compiler would. */
export function evaluateConstant(tokens: readonly Token[], { typedefs, enumerators }: Declared): Value {
  const parser = new Parser(new Cursor(tokens), {
    int: INT,
    valueOf: (name) => enumerators.get(name) ?? unknown(name, INT),
    typedefs: (name) => typedefs.get(name),
  });
  return recovering(() => parser.whole(), failure);
}

/** Evaluates expanded tokens as `#if` would: in 64 bits, and with 0 for each name that is left. */
export function evaluateCondition(tokens: readonly Token[]): { holds: boolean; zeros: readonly string[] } {
  const evaluate = (valueOf: (name: string) => Value): Value =>
    new Parser(new Cursor(tokens), { int: INTMAX, valueOf }).whole();
  // Leaving the names unknown at first shows which of them the result depends on.
  const strict = evaluate((name) => unknown(name, INTMAX));
  if (!('gap' in strict)) return { holds: isTrue(strict), zeros: [] };
  const lenient = evaluate(() => typed(0n, INTMAX));
  if ('gap' in lenient) throw new CError(lenient.gap.reason);
  return { holds: isTrue(lenient), zeros: strict.gap.names };
}

function unknown(name: string, type: CType): Value {
  return { type, gap: { names: [name] } };
}
