import { CError, excerpt } from '../diagnostics';
import { checkLimit } from '../limits';
import type { Cursor, Token } from '../tokens';
import { characterLiteral, charactersOf, numberLiteral } from './literals';
import { binary, choose, unary } from './operators';
import { isTypeWord, readType, type Typedefs } from './type-names';
import { type CType, SIZE } from './types';
import { convert, failure, spoiled, typed, type Value } from './value';

/** What sets the expressions of C apart from those of `#if`. */
export interface Dialect {
  readonly int: CType;
  valueOf(name: string): Value;
  /** Absent in `#if`, which has no types, floating numbers or calls. */
  readonly typedefs?: Typedefs;
}

/** From the loosest to the tightest. */
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((level, rank) => level.split(' ').map((operator) => [operator, rank] as const)),
);
const UNARY = ['+', '-', '~', '!', '&', '*'];

/** Evaluates a constant expression as it parses it. */
export class Parser {
  private depth = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly dialect: Dialect,
  ) {}

  whole(): Value {
    const value = this.conditional();
    if (this.cursor.peek()) throw this.cursor.unexpected();
    return value;
  }

  private conditional(): Value {
    const condition = this.operation(0);
    if (!this.cursor.accept('?')) return condition;
    return this.nested(() => {
      const whenTrue = this.cursor.peek()?.text === ':' ? condition : this.conditional();
      this.cursor.expect(':');
      return choose(condition, whenTrue, this.conditional());
    });
  }

  private operation(loosest: number): Value {
    let left = this.operand();
    for (;;) {
      const rank = PRECEDENCE.get(this.cursor.peek()?.text ?? '');
      if (rank === undefined || rank < loosest) return left;
      left = binary(this.cursor.next().text, left, this.operation(rank + 1), this.dialect.int);
    }
  }

  private operand(): Value {
    const { cursor, dialect } = this;
    const operator = UNARY.find((symbol) => cursor.accept(symbol));
    if (operator) return this.nested(() => unary(operator, this.operand(), dialect.int));
    if (dialect.typedefs && cursor.accept('sizeof')) return this.nested(() => this.size());
    const type = this.bracketedType();
    if (type) return this.nested(() => convert(this.operand(), type));
    if (this.atUnknownCast()) return this.nested(() => this.unknownCast());
    if (!cursor.accept('(')) return this.primary();
    const value = this.nested(() => this.conditional());
    cursor.expect(')');
    return value;
  }

  private primary(): Value {
    const { cursor, dialect } = this;
    if (!isPrimary(cursor.peek())) throw cursor.unexpected();
    const { kind, text } = cursor.next();
    if (kind === 'character') return characterLiteral(text, dialect.int);
    if (kind === 'name') return this.named(text);
    const value = numberLiteral(text, dialect.int);
    if (!dialect.typedefs && value.type.kind === 'floating')
      throw new CError(`${excerpt(text)} is not a whole number`);
    return value;
  }

  private named(name: string): Value {
    const { cursor, dialect } = this;
    const next = cursor.peek()?.text ?? '';
    if (!['(', '[', '.', '->'].includes(next)) return dialect.valueOf(name);
    if (!dialect.typedefs) throw new CError(`${excerpt(name)} is not defined`);
    for (;;) {
      if (cursor.accept('(')) cursor.takeUntil(')');
      else if (cursor.accept('[')) cursor.takeUntil(']');
      else if (!cursor.accept('.') && !cursor.accept('->')) break;
      cursor.next();
    }
    return failure(
      next === '('
        ? `it calls ${excerpt(name)}(), which is not a known macro`
        : `it reads ${excerpt(name)} at run time`,
    );
  }

  private bracketedType(): CType | undefined {
    const { cursor } = this;
    const { typedefs } = this.dialect;
    if (!typedefs || cursor.peek()?.text !== '(' || !isTypeWord(cursor.peek(1)?.text ?? '', typedefs))
      return undefined;
    cursor.next();
    const type = readType(cursor, typedefs);
    if (!type) throw new CError('it casts to a type that is not known');
    cursor.expect(')');
    return type;
  }

  /** `(name) 5` can only be a cast, even though the name is not known. */
  private atUnknownCast(): boolean {
    const [open, name, close, next] = [0, 1, 2, 3].map((ahead) => this.cursor.peek(ahead));
    const bracketsName = open?.text === '(' && name?.kind === 'name' && close?.text === ')';
    return this.dialect.typedefs !== undefined && bracketsName && (isPrimary(next) || next?.text === '(');
  }

  private unknownCast(): Value {
    this.cursor.expect('(');
    const name = excerpt(this.cursor.next().text);
    this.cursor.expect(')');
    return spoiled(
      this.dialect.int,
      failure(`it casts to ${name}, which is not a known type`),
      this.operand(),
    );
  }

  private size(): Value {
    const { cursor } = this;
    const bracketed = cursor.peek()?.text === '(' && cursor.peek(1)?.kind === 'string';
    if (bracketed) cursor.next();
    if (cursor.peek()?.kind === 'string') {
      let bytes = 1;
      while (cursor.peek()?.kind === 'string') bytes += charactersOf(cursor.next().text).length;
      if (bracketed) cursor.expect(')');
      return typed(bytes, SIZE);
    }
    const type = this.bracketedType();
    if (type) return typed(type.bits / 8, SIZE);
    const value = this.operand();
    return 'gap' in value
      ? failure('it needs the size of something that is not known', SIZE)
      : typed(value.type.bits / 8, SIZE);
  }

  private nested(parse: () => Value): Value {
    checkLimit('nesting', ++this.depth, 'nested brackets and operators');
    const value = parse();
    this.depth--;
    return value;
  }
}

function isPrimary(token: Token | undefined): boolean {
  return token !== undefined && token.kind !== 'symbol' && token.kind !== 'string';
}
