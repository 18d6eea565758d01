import { InputError } from '@rtos/core';
import { SCENARIO_LIMITS } from './limits';

export type Argument =
  | { readonly kind: 'number'; readonly value: number }
  /** A variable, a constant or a function. */
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'address'; readonly name: string }
  | { readonly kind: 'text'; readonly text: string }
  /** `pdMS_TO_TICKS(…)`, the one call that may stand inside another. */
  | { readonly kind: 'milliseconds'; readonly of: Argument };

/** `[if (x) | if (!x)] [name =] call(arguments)`. With no `call`, the one argument is the value to assign. */
export interface Statement {
  readonly guard: { readonly test: Argument; readonly wanted: boolean } | undefined;
  readonly target: string | undefined;
  readonly call: string | undefined;
  readonly args: readonly Argument[];
}

const TOKEN = /\/\/.*|"(?:[^"\\]|\\.)*"|\w+|\S/gu;
const NAME = /^[A-Za-z_]\w*$/;
const NUMBER = /^(0x[\da-f]+|0b[01]+|0|[1-9]\d*)u?l?$/i;
const FOR_EVER = /^(for\(;;\)|while\((1|true|pdTRUE)\))$/;

/** Reads one statement, or the mark from which a function repeats. */
export function parseStatement(text: string): Statement | 'for-ever' {
  if (text.length > SCENARIO_LIMITS.statementLength) {
    throw new InputError(`A statement may have at most ${SCENARIO_LIMITS.statementLength} characters.`);
  }
  const tokens = [...text.matchAll(TOKEN)].map(([token]) => token).filter((token) => !token.startsWith('//'));
  if (tokens.at(-1) === ';') tokens.pop();
  return FOR_EVER.test(tokens.join('')) ? 'for-ever' : new Parser(text.trim(), tokens).statement();
}

class Parser {
  private position: number = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly string[],
  ) {}

  statement(): Statement {
    if (this.peek() === 'for' || this.peek() === 'while')
      throw this.refusal('The only loop is for (;;), on a line of its own.');
    const guard = this.accept('if') ? this.guard() : undefined;
    const target = this.peek(1) === '=' ? this.name() : undefined;
    this.accept('=');
    const call = this.peek(1) === '(' || target === undefined ? this.name() : undefined;
    const args = call === undefined ? [this.argument()] : this.argumentList();
    if (this.peek() !== undefined) throw this.unexpected('the end of the statement');
    return { guard, target, call, args };
  }

  private guard(): Statement['guard'] {
    this.expect('(');
    const wanted = !this.accept('!');
    const test = this.argument();
    this.expect(')');
    return { test, wanted };
  }

  private argumentList(): Argument[] {
    this.expect('(');
    const args: Argument[] = [];
    if (this.accept(')')) return args;
    do args.push(this.argument());
    while (this.accept(','));
    this.expect(')');
    return args;
  }

  private argument(): Argument {
    const token = this.peek() ?? '';
    if (this.accept('&')) return { kind: 'address', name: this.name() };
    if (/^\d/.test(token)) return { kind: 'number', value: this.number(token) };
    if (token.length > 1 && token.startsWith('"')) {
      this.position++;
      return { kind: 'text', text: token.slice(1, -1).replaceAll(/\\(.)/g, '$1') };
    }
    if (!NAME.test(token)) throw this.unexpected('a number, a name or a "string"');
    const name = this.name();
    if (!this.accept('(')) return { kind: 'name', name };
    if (name !== 'pdMS_TO_TICKS')
      throw this.refusal(`Calls do not nest: put the result of ${name} in a variable first.`);
    const of = this.argument();
    this.expect(')');
    return { kind: 'milliseconds', of };
  }

  private number(token: string): number {
    const value = Number(NUMBER.exec(token)?.[1]);
    if (Number.isNaN(value))
      throw this.refusal(`${token} is not a number. Write it in decimal with no leading zero, or after 0x.`);
    if (value > 0xffffffff) throw this.refusal(`${token} does not fit in 32 bits.`);
    this.position++;
    return value;
  }

  private name(): string {
    const token = this.peek() ?? '';
    if (!NAME.test(token)) throw this.unexpected('a name');
    this.position++;
    return token;
  }

  private peek(ahead: number = 0): string | undefined {
    return this.tokens[this.position + ahead];
  }

  private accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.position++;
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(`"${token}"`);
  }

  private unexpected(wanted: string): InputError {
    const token = this.peek();
    if (token === undefined) {
      const wasSplit = this.tokens.includes('(') && wanted === '")"';
      return this.refusal(
        `It ends where ${wanted} should be.${wasSplit ? ' Inside [ ], YAML splits at commas: quote the statement.' : ''}`,
      );
    }
    const hint = /^[-+*/<>=|!]$/.test(token)
      ? ' There are no operators: use add, subtract, equal and less, one to a statement.'
      : '';
    return this.refusal(
      `It has ${token === '"' ? 'an unclosed quote' : `"${token}"`} where ${wanted} should be.${hint}`,
    );
  }

  private refusal(reason: string): InputError {
    return new InputError(`Cannot read \`${this.text}\`. ${reason}`);
  }
}
