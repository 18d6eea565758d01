import { SCENARIO_LIMITS } from '../reading/limits';
import { CodeError, textOf, type Token } from './tokens';

interface Macro {
  /** There if it is used like a function. */
  readonly parameters: readonly string[] | undefined;
  readonly body: readonly Token[];
}

/** A scenario's `#define`s and `constants`. Wherever one stands, it holds in every function. */
export class Macros {
  private readonly byName = new Map<string, Macro>();
  private tokensLeft: number = SCENARIO_LIMITS.macroTokens;

  constructor(private readonly report: (error: CodeError) => void) {}

  get names(): Iterable<string> {
    return this.byName.keys();
  }

  define(name: Token, macro: Macro): void {
    const known = this.byName.get(name.text);
    if (known && textOf(known.body) !== textOf(macro.body)) {
      const message = `${name.text} is defined twice, and differently. A constant holds in every function.`;
      this.report(new CodeError(message, name.place));
    } else this.byName.set(name.text, macro);
  }

  /** Acts on the lines that start with `#`, and gives the other tokens. */
  takeDirectives(tokens: readonly Token[]): Token[] {
    const rest: Token[] = [];
    const directives: Token[][] = [];
    let directive: Token[] | undefined;
    for (const token of tokens) {
      if (token.gap === 'line' || token.kind === 'item-end') directive = undefined;
      if (token.gap === 'line' && token.text === '#') directives.push((directive = []));
      (directive ?? rest).push(token);
    }
    for (const each of directives) this.obey(each as [Token, ...Token[]]);
    return rest;
  }

  /** What a macro gives is blamed on the line that uses it. */
  expand(tokens: readonly Token[], active: readonly string[] = []): Token[] {
    const result: Token[] = [];
    for (let index = 0; index < tokens.length; index++) {
      const use = tokens[index] as Token;
      const macro = use.kind === 'name' && !active.includes(use.text) && this.byName.get(use.text);
      if (!macro || (macro.parameters && tokens[index + 1]?.text !== '(')) {
        result.push(use);
        continue;
      }
      const { parameters = [], body } = macro;
      const { args, end } = macro.parameters ? argumentsAfter(tokens, index) : { args: [], end: index };
      index = end;
      if (args.length !== parameters.length)
        throw new CodeError(`${use.text} must be given (${parameters.join(', ')}).`, use.place);
      if (active.length > SCENARIO_LIMITS.nesting || this.tokensLeft < 0)
        throw new CodeError(`${use.text} expands to more than a scenario may hold.`, use.place);
      const expanded = args.map((arg) => this.expand(arg, [...active, '']));
      const filled = body.flatMap((token) =>
        this.counted(expanded[parameters.indexOf(token.text)] ?? [token]),
      );
      this.expand(filled, [...active, use.text]).forEach((token, nth) =>
        result.push({ ...token, place: use.place, gap: nth === 0 ? use.gap : token.gap }),
      );
    }
    return result;
  }

  private counted(tokens: readonly Token[]): readonly Token[] {
    return (this.tokensLeft -= tokens.length + 1) < -SCENARIO_LIMITS.macroTokens ? [] : tokens;
  }

  private obey([hash, word, name, ...rest]: [Token, ...Token[]]): void {
    if (word?.text === 'include') return;
    if (word?.text !== 'define' || name?.kind !== 'name') {
      const message = `Cannot read \`${hash.place.text}\`. A scenario has #define NAME VALUE, and no other directive.`;
      return this.report(new CodeError(message, hash.place));
    }
    if (rest[0]?.text !== '(' || rest[0].gap !== 'none')
      return this.define(name, { parameters: undefined, body: rest });
    const end = rest.findIndex(({ text }) => text === ')');
    const parameters = rest.slice(1, end).flatMap(({ text }) => (text === ',' ? [] : text));
    this.define(name, { parameters, body: rest.slice(end + 1) });
  }
}

/** The arguments of the macro whose name is at `start`, and where their `)` is. */
function argumentsAfter(tokens: readonly Token[], start: number): { args: Token[][]; end: number } {
  const args: Token[][] = [[]];
  let depth = 0;
  for (let end = start + 2; end < tokens.length; end++) {
    const token = tokens[end] as Token;
    if (token.text === ')' && depth-- === 0) return { args: end === start + 2 ? [] : args, end };
    if (token.text === '(') depth++;
    if (token.text === ',' && depth === 0) args.push([]);
    else args.at(-1)?.push(token);
  }
  const { text, place } = tokens[start] as Token;
  throw new CodeError(`The ( after ${text} is never closed.`, place);
}
