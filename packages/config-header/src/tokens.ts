import { CError, excerpt } from './diagnostics';

/** A preprocessing token. */
export interface Token {
  readonly kind: 'name' | 'number' | 'character' | 'string' | 'symbol';
  readonly text: string;
  readonly afterSpace: boolean;
  /** Met inside its own expansion, so it is never expanded again. */
  readonly frozen?: boolean;
}

const TOKEN = new RegExp(
  [
    /(?<string>(?:u8|[LuU])?"(?:[^"\\]|\\.)*")/,
    /(?<character>[LuU]?'(?:[^'\\]|\\.)*')/,
    /(?<name>[A-Za-z_$][\w$]*)/,
    /(?<number>\.?\d(?:[eEpP][+-]|[\w.])*)/,
    // As in GCC, a quote that is never closed takes the rest of the line.
    /["'].*|\.\.\.|<<=?|>>=?|##|&&|\|\||\+\+|--|->|[-+*/%&|^!=<>]=|\S/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'gs',
);
const NAMED_KINDS = ['name', 'number', 'character', 'string'] as const;

/** Splits a line from which the comments are gone. */
export function tokenize(line: string): Token[] {
  let end = 0;
  return Array.from(line.matchAll(TOKEN), ({ 0: text, index, groups }) => {
    const afterSpace = index > end;
    end = index + text.length;
    return { kind: NAMED_KINDS.find((kind) => groups?.[kind]) ?? 'symbol', text, afterSpace };
  });
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map(({ text, afterSpace }, index) => (afterSpace && index > 0 ? ` ${text}` : text)).join('');
}

/** Reads tokens from left to right. */
export class Cursor {
  private position = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  next(): Token {
    const token = this.peek();
    if (!token) throw this.unexpected();
    this.position++;
    return token;
  }

  /** Takes the next token if it is `text`. */
  accept(text: string): boolean {
    const found = this.peek()?.text === text;
    if (found) this.position++;
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected();
  }

  /** Takes the tokens before the first of `ends` that stands outside brackets. */
  takeUntil(...ends: string[]): Token[] {
    const taken: Token[] = [];
    for (let depth = 0; depth > 0 || !ends.includes(this.peek()?.text ?? '');) {
      const token = this.next();
      if (token.text === '(' || token.text === '[') depth++;
      if (token.text === ')' || token.text === ']') depth--;
      taken.push(token);
    }
    return taken;
  }

  unexpected(): CError {
    const token = this.peek();
    return new CError(token ? `"${excerpt(token.text)}" is out of place` : 'it ends too early');
  }
}
