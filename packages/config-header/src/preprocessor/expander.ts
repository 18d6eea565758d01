import { CError, excerpt } from '../diagnostics';
import { checkLimit } from '../limits';
import { type Token, tokenize } from '../tokens';
import type { Macro } from './macro';
import { spacedLike, substitute } from './substitute';

/** Gives the token that replaces an operator such as `defined`, whose operand it reads unexpanded. */
export type Operators = (token: Token, next: () => Token | undefined) => Token | undefined;

/** What is left to read, last first. A macro marks where its expansion ends. */
type Pending = (Token | Macro)[];

/** A long token counts for several, so that the limit bounds the text as well. */
const CHARACTERS_PER_TOKEN = 32;

/** Expands macros as C does: each result is read again, with its own macro switched off. */
export class Expander {
  private readonly open = new Set<Macro>();
  private readonly bodies = new WeakMap<Macro, readonly Token[]>();
  private spent = 0;

  constructor(private readonly macros: ReadonlyMap<string, Macro>) {}

  expand(tokens: readonly Token[], operators?: Operators): Token[] {
    this.open.clear();
    return this.rescan(tokens, 0, operators);
  }

  private rescan(tokens: readonly Token[], depth: number, operators?: Operators): Token[] {
    checkLimit('nesting', depth, 'nested macro calls');
    const pending: Pending = tokens.toReversed();
    const next = (): Token | undefined => this.take(pending);
    const result: Token[] = [];
    for (let token = next(); token; token = next()) {
      const replacement = operators?.(token, next);
      const macro = replacement || token.frozen ? undefined : this.macros.get(token.text);
      if (!macro || (macro.parameters && this.peek(pending)?.text !== '(')) {
        result.push(replacement ?? token);
        continue;
      }
      const expansion = substitute(this.bodyOf(macro), {
        macro,
        args: macro.parameters ? readArguments(macro, macro.parameters, next) : new Map(),
        expand: (argument) => this.rescan(argument, depth + 1),
        spend: (count) => this.spend(count),
      });
      this.open.add(macro);
      pending.push(macro);
      for (const inner of spacedLike(token, expansion).reverse()) pending.push(inner);
    }
    return result;
  }

  private peek(pending: Pending): Token | undefined {
    for (let top = pending.at(-1); top; top = pending.at(-1)) {
      if ('text' in top) return top;
      this.open.delete(top);
      pending.pop();
    }
    return undefined;
  }

  private take(pending: Pending): Token | undefined {
    const token = this.peek(pending);
    if (!token) return undefined;
    pending.pop();
    this.spend(Math.ceil(token.text.length / CHARACTERS_PER_TOKEN));
    const macro = this.macros.get(token.text);
    return macro && this.open.has(macro) ? { ...token, frozen: true } : token;
  }

  private bodyOf(macro: Macro): readonly Token[] {
    const body = this.bodies.get(macro) ?? tokenize(macro.body);
    this.bodies.set(macro, body);
    this.spend(body.length);
    return body;
  }

  private spend(tokens: number): void {
    checkLimit('expansionTokens', (this.spent += tokens), 'tokens of macro expansion');
  }
}

/** Reads from the opening bracket of a call to the closing one. */
function readArguments(
  macro: Macro,
  parameters: readonly string[],
  next: () => Token | undefined,
): Map<string, Token[]> {
  const args: Token[][] = [[]];
  next();
  for (let depth = 0; ;) {
    const token = next();
    if (!token) throw new CError(`the call of ${excerpt(macro.name)} is never closed`);
    if (token.text === '(') depth++;
    if (token.text === ')' && --depth < 0) break;
    const inRest = macro.variadic && args.length === parameters.length;
    if (token.text === ',' && depth === 0 && !inRest) args.push([]);
    else args.at(-1)?.push(token);
  }
  if (parameters.length === 0 && args[0]?.length === 0) args.shift();
  if (macro.variadic && args.length < parameters.length) args.push([]);
  if (args.length !== parameters.length) {
    throw new CError(
      `${excerpt(macro.name)} takes ${parameters.length} argument(s), and is given ${args.length}`,
    );
  }
  return new Map(parameters.map((parameter, index) => [parameter, args[index] ?? []]));
}
