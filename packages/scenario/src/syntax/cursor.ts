import { SCENARIO_LIMITS } from '../reading/limits';
import { CodeError, type Place, textOf, type Token } from './tokens';
import type { CType } from './types';

/** What the functions of one scenario share while they are read. */
export interface ParseContext {
  /** It grows with each `typedef`. */
  readonly types: Map<string, CType>;
  /** Is given the tokens that were passed over. */
  readonly report: (error: CodeError, skipped?: readonly Token[]) => void;
}

export const USE_REAL_C = 'For those, write the design in C: rtos run app.c.';

const ODD_TOKENS: Readonly<Record<string, string>> = {
  '"': 'an unclosed quote',
  "'": 'an unclosed quote',
  '/*': 'an unclosed comment',
};

/** A place in a function's tokens. */
export class Cursor {
  position: number = 0;
  private depth: number = 0;
  private readonly end: Token;

  constructor(
    private readonly tokens: readonly Token[],
    start: Place,
    readonly context: ParseContext,
  ) {
    this.end = { kind: 'end', text: '', place: tokens.at(-1)?.place ?? start, gap: 'line' };
  }

  get place(): Place {
    return this.peek().place;
  }

  peek(ahead: number = 0): Token {
    return this.tokens[this.position + ahead] ?? this.end;
  }

  take(): Token {
    const token = this.peek();
    if (token !== this.end) this.position++;
    return token;
  }

  /** Whether a keyword or a mark comes. */
  sees(text: string, ahead: number = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.kind !== 'name';
  }

  accept(text: string): boolean {
    return this.sees(text) && this.take() !== undefined;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  name(): string {
    if (this.peek().kind !== 'name') throw this.unexpected('a name');
    return this.take().text;
  }

  skipItemEnds(): void {
    while (this.peek().kind === 'item-end') this.take();
  }

  since(start: number): Token[] {
    return this.tokens.slice(start, this.position);
  }

  textSince(start: number): string {
    return textOf(this.since(start));
  }

  /** Reads something that lies inside something else. All that follows the parser recurses as deeply. */
  nested<Result>(read: () => Result): Result {
    try {
      if (++this.depth > SCENARIO_LIMITS.codeNesting)
        throw this.refusal(`C may be nested at most ${SCENARIO_LIMITS.codeNesting} deep.`);
      return read();
    } finally {
      this.depth--;
    }
  }

  unexpected(wanted: string): CodeError {
    const { kind, text, gap } = this.peek();
    const before = this.peek(-1);
    if (kind === 'end' || kind === 'item-end') return this.refusal(`It ends where ${wanted} should be.`);
    // What is missing at the end of a line is that line's mistake.
    if (gap === 'line' && /^"[;)]"$/.test(wanted))
      return this.refusal(`It ends where ${wanted} should be.`, before.place);
    return this.refusal(`It has ${ODD_TOKENS[text] ?? `"${text}"`} where ${wanted} should be.`);
  }

  /** For the C that a scenario leaves out. */
  lacking(what: string): CodeError {
    return this.refusal(`A scenario has no ${what}. ${USE_REAL_C}`);
  }

  refusal(reason: string, place: Place = this.place): CodeError {
    const { text } = place;
    return new CodeError(
      `Cannot read \`${text.length > 120 ? `${text.slice(0, 117)}…` : text}\`. ${reason}`,
      place,
    );
  }
}
