import { CError, excerpt } from '../diagnostics';
import { Cursor, spell, type Token, tokenize } from '../tokens';
import type { Macro } from './macro';

/** One use of a macro. */
export interface Call {
  readonly macro: Macro;
  /** By parameter, as written. */
  readonly args: ReadonlyMap<string, readonly Token[]>;
  expand(tokens: readonly Token[]): readonly Token[];
  /** Counts work against the limit on expansion. */
  spend(tokens: number): void;
}

/** Puts the arguments into a macro's body, and applies `#`, `##` and `__VA_OPT__`. */
export function substitute(body: readonly Token[], call: Call): Token[] {
  const cursor = new Cursor(body);
  const result: Token[] = [];
  const expanded = new Map<readonly Token[], readonly Token[]>();
  const rest = call.macro.variadic ? call.args.get(call.macro.parameters?.at(-1) ?? '') : undefined;
  const expand = (argument: readonly Token[]): readonly Token[] => {
    const tokens = expanded.get(argument) ?? call.expand(argument);
    expanded.set(argument, tokens);
    return tokens;
  };

  const operand = (pasted: boolean): readonly Token[] => {
    const token = cursor.next();
    const quoted = token.text === '#' ? call.args.get(cursor.peek()?.text ?? '') : undefined;
    if (quoted) {
      cursor.next();
      return [retokenize(JSON.stringify(spell(quoted)), token, call)];
    }
    if (rest && token.text === '__VA_OPT__' && cursor.accept('(')) {
      const optional = cursor.takeUntil(')');
      cursor.next();
      if (optional.some(({ text }) => text === token.text)) throw new CError('__VA_OPT__ is nested');
      return expand(rest).length > 0 ? spacedLike(token, substitute(optional, call)) : [];
    }
    const argument = call.args.get(token.text);
    if (!argument) return [token];
    return spacedLike(token, pasted || cursor.peek()?.text === '##' ? argument : expand(argument));
  };

  // An empty argument is a side of `##` too, and then nothing is joined.
  let hasLeft = false;
  while (cursor.peek()) {
    const pasted = cursor.accept('##');
    const beforeRest = rest !== undefined && call.args.get(cursor.peek()?.text ?? '') === rest;
    const tokens = operand(pasted);
    call.spend(tokens.length + 1);
    const left: Token | undefined = pasted && hasLeft ? result.pop() : undefined;
    const [first] = tokens;
    if (left?.text === ',' && beforeRest) {
      // GCC's `, ## __VA_ARGS__` joins nothing, and drops the comma if no arguments follow.
      if (first) result.push(left, first);
    } else if (left && first) result.push(retokenize(left.text + first.text, left, call));
    else if (left) result.push(left);
    else if (first) result.push(first);
    for (const token of tokens.slice(1)) result.push(token);
    hasLeft = left !== undefined || first !== undefined;
  }
  return result;
}

/** The tokens that stand in for `original`, with its spacing. */
export function spacedLike(original: Token, tokens: readonly Token[]): Token[] {
  return tokens.map((token, index) => (index === 0 ? { ...token, afterSpace: original.afterSpace } : token));
}

function retokenize(text: string, original: Token, call: Call): Token {
  call.spend(text.length);
  const [token, extra] = tokenize(text);
  if (!token || extra) throw new CError(`## makes "${excerpt(text)}", which is not one token`);
  return { ...token, afterSpace: original.afterSpace };
}
