import { recovering } from '../diagnostics';
import { Cursor, type Token, tokenize } from '../tokens';
import { type Declared, evaluateConstant } from './evaluate';
import { binary } from './operators';
import { readType } from './type-names';
import { type CType, INT, rangeOf } from './types';
import { convert, typed, type Value } from './value';

const KEYWORD = /\b(?:typedef|enum)\b/;
/** Structures are most of a chip header, and no setting can use one. */
const STRUCTURE = /^typedef\s+(?:struct|union)\b/;
/** A declaration that grows longer than this is dropped, since it may never end. */
const MOST_TOKENS = 100_000;

/** Picks enumerations and scalar typedefs out of the C text, since a setting may use them, and skips the rest. */
export class Declarations implements Declared {
  readonly typedefs = new Map<string, CType>();
  readonly enumerators = new Map<string, Value>();
  private unfinished: Token[] = [];

  constructor(private readonly expand: (tokens: readonly Token[]) => Token[]) {}

  readLine(line: string): void {
    if (this.unfinished.length === 0 && (!KEYWORD.test(line) || STRUCTURE.test(line))) return;
    for (const token of tokenize(line)) {
      if (token.text === ';') this.finish();
      else if (this.unfinished.length > 0 || token.text === 'typedef' || token.text === 'enum')
        this.unfinished.push(token);
    }
    if (this.unfinished.length > MOST_TOKENS) this.unfinished = [];
  }

  private finish(): void {
    const tokens = this.unfinished.splice(0);
    if (tokens.length === 0) return;
    recovering(
      () => this.declare(new Cursor(this.expand(tokens))),
      () => undefined,
    );
  }

  private declare(cursor: Cursor): void {
    const isTypedef = cursor.accept('typedef');
    if (cursor.accept('enum')) return this.enumeration(cursor);
    const type = isTypedef ? readType(cursor, (name) => this.typedefs.get(name)) : undefined;
    const name = cursor.next();
    if (type && name.kind === 'name' && !cursor.peek()) this.typedefs.set(name.text, type);
  }

  private enumeration(cursor: Cursor): void {
    cursor.takeUntil('{');
    cursor.next();
    let value: Value = typed(0n, INT);
    while (!cursor.accept('}')) {
      const { text: name } = cursor.next();
      const isGiven = cursor.accept('=');
      const rest = cursor.takeUntil(',', '}');
      if (isGiven) value = asEnumerator(evaluateConstant(rest, this));
      this.enumerators.set(name, value);
      value = binary('+', value, typed(1n, INT), INT);
      cursor.accept(',');
    }
  }
}

/** GCC makes an enumerator an `int` where it fits. */
function asEnumerator(value: Value): Value {
  const [min, max] = rangeOf(INT);
  return 'gap' in value || value.amount < min || value.amount > max ? value : convert(value, INT);
}
