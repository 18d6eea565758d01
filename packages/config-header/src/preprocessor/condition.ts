import { CError } from '../diagnostics';
import { evaluateCondition } from '../expression/evaluate';
import { spell, type Token, tokenize } from '../tokens';
import type { Expander, Operators } from './expander';

export interface ConditionContext {
  readonly expander: Expander;
  isDefined(name: string): boolean;
  /** `operand` is the text in the brackets of `__has_include`. */
  hasInclude(operand: string, next: boolean): boolean;
}

/** Decides an `#if`, and lists the undefined names that it took as 0. */
export function testCondition(
  text: string,
  context: ConditionContext,
): { holds: boolean; zeros: readonly string[] } {
  return evaluateCondition(context.expander.expand(tokenize(text), operatorsOf(context)));
}

/** The operators that GCC lets `#ifdef` ask about. */
export function isIncludeTest(name: string): boolean {
  return name === '__has_include' || name === '__has_include_next';
}

function operatorsOf(context: ConditionContext): Operators {
  return ({ text }, next) => {
    if (text !== 'defined' && !isIncludeTest(text)) return undefined;
    const operand = readOperand(text, next);
    if (text !== 'defined') return truth(context.hasInclude(spell(operand), text.endsWith('next')));
    const [name, extra] = operand;
    if (name?.kind !== 'name' || extra) throw new CError('"defined" needs one name');
    return truth(context.isDefined(name.text));
  };
}

function readOperand(operator: string, next: () => Token | undefined): Token[] {
  const first = next();
  if (first?.text !== '(') return first ? [first] : [];
  const operand: Token[] = [];
  for (let token = next(); token; token = next()) {
    if (token.text === ')') return operand;
    operand.push(token);
  }
  throw new CError(`the bracket after "${operator}" is never closed`);
}

function truth(holds: boolean): Token {
  return { kind: 'number', text: holds ? '1' : '0', afterSpace: true };
}
