import type { Path } from '../reading/origin';

/** A line of a scenario's C. */
export interface Place {
  /** The text that it is in. */
  readonly path: Path;
  /** Counted from 0 within that text. */
  readonly offset: number;
  readonly text: string;
}

/** A mistake in a scenario's C. Reading goes on with the next statement. */
export class CodeError extends Error {
  constructor(
    message: string,
    readonly place: Place,
  ) {
    super(message);
  }
}

export interface Token {
  /** `item-end` closes an item of the list form, and stands in for its `;`. */
  readonly kind: 'name' | 'keyword' | 'number' | 'string' | 'character' | 'mark' | 'item-end' | 'end';
  readonly text: string;
  readonly place: Place;
  /** What parts it from the token before. */
  readonly gap: 'none' | 'space' | 'line';
}

const KEYWORDS: ReadonlySet<string> = new Set(
  `_Bool auto break case char const continue default do double else enum extern float for goto if inline int long register
  return short signed sizeof static struct switch typedef union unsigned void volatile while`.split(/\s+/),
);

const TOKEN = new RegExp(
  [
    String.raw`(?<blank>\s|\\\n|//.*|/\*[^]*?\*/)`,
    String.raw`(?<name>[A-Za-z_]\w*)`,
    String.raw`(?<number>\.?\d[\w.µμ]*)`,
    String.raw`(?<string>"(?:[^"\\\n]|\\.)*")`,
    String.raw`(?<character>'(?:[^'\\\n]|\\.)+')`,
    String.raw`/\*[^]*|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]=|\S`,
  ].join('|'),
  'gu',
);

const KINDS = ['name', 'number', 'string', 'character'] as const;

export function tokenize(source: string, path: Path): Token[] {
  const places = source.split('\n').map((text, offset): Place => ({ path, offset, text: text.trim() }));
  const tokens: Token[] = [];
  let offset = 0;
  let gap: Token['gap'] = 'line';
  for (const { 0: text, groups = {} } of source.matchAll(TOKEN)) {
    if (groups.blank !== undefined) {
      offset += text.split('\n').length - 1;
      gap = text === '\n' || gap === 'line' ? 'line' : 'space';
      continue;
    }
    const kind = KEYWORDS.has(text)
      ? 'keyword'
      : (KINDS.find((each) => groups[each] !== undefined) ?? 'mark');
    tokens.push({ kind, text: text.startsWith('/*') ? '/*' : text, place: places[offset] as Place, gap });
    gap = 'none';
  }
  return tokens;
}

/** Tokens as they were written, on one line. */
export function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ text, gap }, index) => (index > 0 && gap !== 'none' ? ` ${text}` : text)).join('');
}
