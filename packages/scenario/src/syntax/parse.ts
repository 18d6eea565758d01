import { SCENARIO_LIMITS } from '../reading/limits';
import type { Path } from '../reading/origin';
import { Cursor, type ParseContext } from './cursor';
import { Macros } from './macros';
import { parseBlock, parseStatements } from './statements';
import { CodeError, type Place, type Token, tokenize } from './tokens';
import type { FunctionTree, ProgramTree, Prototype, Statement } from './tree';
import { parsePrototype, seesType } from './type-names';
import { standardTypes } from './types';

/** The keys of a scenario that hold C. */
export interface Code {
  /** Macros that the text does not have to define. */
  readonly prelude?: string;
  readonly constants?: Readonly<Record<string, number | string | boolean>>;
  readonly globals?: string | readonly string[];
  readonly functions?: Readonly<Record<string, string | readonly string[] | null>>;
  readonly interrupts?: Readonly<Record<string, unknown>>;
}

const PROTOTYPE = /^[\w\s*]*\w\s*\([\w\s*,[\]]*\)$/;
/** In an item, a string may hold a line break as it is. */
const COMMENT_OR_STRING = /\/\/.*|"(?:[^"\\]|\\.)*"/g;

export function parseProgram(code: Code, tickBits: number, report: (error: CodeError) => void): ProgramTree {
  const doubtfulNames = new Set<string>();
  const context: ParseContext = {
    types: standardTypes(tickBits),
    report(error, skipped = []) {
      report(error);
      for (const { text } of skipped) doubtfulNames.add(text);
    },
  };
  const macros = new Macros(report);
  macros.takeDirectives(tokenize(code.prelude ?? '', []));
  defineConstants(code, macros, report);
  const read = (text: Code['globals'] | null, path: Path): Token[] =>
    macros.takeDirectives(tokensOf(text ?? [], path, report));
  const globals = read(code.globals, ['globals']);
  const sources = Object.entries(code.functions ?? {}).map(([key, text]) => ({
    key,
    isList: typeof text !== 'string',
    tokens: read(text, ['functions', key]),
  }));

  const ownNames = new Set(
    sources.flatMap(({ key, isList, tokens }) => [key, ...(isList ? namesUsedIn(tokens) : [])]),
  );
  for (const name of ownNames) context.types.delete(name);
  /** Undefined if a mistake stopped it. */
  const parse = <Result>(
    tokens: Token[],
    start: Place,
    how: (cursor: Cursor) => Result,
  ): Result | undefined => {
    try {
      const named = tokens.map((token): Token =>
        token.kind === 'keyword' && ownNames.has(token.text) ? { ...token, kind: 'name' } : token,
      );
      const cursor = new Cursor(macros.expand(named), start, context);
      const result = how(cursor);
      if (cursor.peek().kind === 'end') return result;
      throw cursor.sees('}') ? cursor.refusal('Its } closes nothing.') : cursor.unexpected('the end');
    } catch (error) {
      if (!(error instanceof CodeError)) throw error;
      return void context.report(error, tokens);
    }
  };

  return {
    globals: parse(globals, placeOf(['globals'], ''), parseStatements) ?? [],
    functions: sources.map(({ key, isList, tokens }): FunctionTree => {
      const place = placeOf(['functions', key], key);
      const hasPrototype = PROTOTYPE.test(key) && !Object.hasOwn(code.interrupts ?? {}, key);
      const head = hasPrototype
        ? parse(
            tokenize(key, place.path).map((token) => ({ ...token, place })),
            place,
            parsePrototype,
          )
        : undefined;
      const { prototype = head, body = [] } = parse(tokens, place, parseFunction) ?? {};
      return {
        name: hasPrototype ? (/(\w+)\s*\(/.exec(key)?.[1] as string) : key,
        prototype,
        isList,
        body,
        place,
      };
    }),
    macroNames: [...macros.names],
    doubtfulNames,
  };
}

/** The line of a key, which comes before its text. */
const placeOf = (path: Path, text: string): Place => ({ path, offset: -1, text });

function defineConstants({ constants = {} }: Code, macros: Macros, report: (error: CodeError) => void): void {
  for (const [name, value] of Object.entries(constants)) {
    const path = ['constants', name];
    const [token, extra] = tokenize(name, path);
    if (token?.kind === 'name' && !extra)
      macros.define(token, { parameters: undefined, body: tokenize(`(${spelledInC(value)})`, path) });
    else report(new CodeError(`"${name}" cannot be the name of a constant in C.`, placeOf(path, name)));
  }
}

/** YAML keeps no trace of hexadecimal, in which C takes a mask of 32 bits to be unsigned. */
const spelledInC = (value: number | string | boolean): string =>
  Number.isInteger(value) && Number(value) >= 2 ** 31 ? `0x${Number(value).toString(16)}` : `${value}`;

function tokensOf(text: string | readonly string[], path: Path, report: (error: CodeError) => void): Token[] {
  if (typeof text === 'string') return tokenize(text, path);
  const { statementLength } = SCENARIO_LIMITS;
  return text.flatMap((item, index): Token[] => {
    const tokens = tokenize(
      item.replaceAll(COMMENT_OR_STRING, (found) => found.replaceAll('\n', '\\n')),
      [...path, index],
    );
    const place = tokens.at(-1)?.place;
    if (place === undefined) return [];
    if (item.length <= statementLength)
      return [...tokens, { kind: 'item-end', text: '', place, gap: 'none' }];
    report(new CodeError(`A statement may have at most ${statementLength} characters.`, place));
    return [];
  });
}

/** A list may call its variables and buffers `long` or `bool`, and these are then no words of C in that scenario. */
function namesUsedIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap(({ text }, index) => {
    const [before, after] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    const isName = after === '=' || ((before === '&' || before === ',') && (after === ',' || after === ')'));
    return isName && !/^(if|for|while)$/.test(text) ? text : [];
  });
}

/** A function's text is its body, with or without braces, or its whole definition. */
function parseFunction(cursor: Cursor): { prototype?: Prototype; body: Statement[] } {
  let ahead = 0;
  while (seesType(cursor, ahead) || cursor.sees('*', ahead)) ahead++;
  const hasHead = ahead > 0 && cursor.sees('(', ahead + 1);
  while (hasHead && !cursor.sees(')', ahead) && cursor.peek(ahead).kind !== 'end') ahead++;
  if (!hasHead || !cursor.sees('{', ahead + 1)) return { body: parseStatements(cursor) };
  return { prototype: parsePrototype(cursor), body: parseBlock(cursor) };
}
