import { InputError } from '@rtos/core';
import { decodeText } from '@rtos/text';
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  type Pair,
  parseDocument,
  visit,
  type YAMLMap,
} from 'yaml';
import { SCENARIO_LIMITS } from './limits';
import { guessedTextOf } from './encoding';
import { Origin, type Path, type Spelling } from './origin';
import { explainSyntaxError } from './syntax-errors';

/** Reads YAML, of which JSON is a part, and keeps the lines. */
export function readDocument(content: Uint8Array | string, file: string): { value: unknown; origin: Origin } {
  const refuse = (message: string, line?: number): InputError => new InputError(message, { file, line });
  if (content.length > SCENARIO_LIMITS.bytes) {
    throw refuse(
      `A scenario may have at most ${SCENARIO_LIMITS.bytes / 2 ** 20} MiB. For many interrupts, use "every" or a TypeScript design.`,
    );
  }
  const text = textOf(content, file);
  const deepLine = lineNestedTooDeeply(text);
  if (deepLine)
    throw refuse(`Lists and maps may be nested at most ${SCENARIO_LIMITS.nesting} deep.`, deepLine);

  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(offset).line);
  // The library's own search for repeated keys takes time that grows with the square of their number.
  const document = parseDocument(text, {
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
    stringKeys: true,
    merge: true,
    logLevel: 'silent',
  });
  const [error] = document.errors;
  if (error) {
    const { message, line } = explainSyntaxError(text, file, error, lineAt(error.pos[0]));
    throw refuse(message, line);
  }

  const pairs = new Map<YAMLMap, Map<string, Pair>>();
  visit(document, {
    Map(_, map) {
      const byKey = new Map<string, Pair>();
      for (const pair of map.items) {
        const key = isScalar(pair.key) ? String(pair.key.source ?? pair.key.value) : '';
        if (byKey.has(key) || key === '__proto__') {
          throw refuse(
            byKey.has(key) ? `"${key}" is given twice.` : '"__proto__" cannot be a name.',
            lineAt(startOf(pair.key)),
          );
        }
        byKey.set(key, pair);
      }
      pairs.set(map, byKey);
    },
  });
  // The library searches the whole document for each alias.
  const targets = new Map<unknown, unknown>();
  const resolve = (node: unknown): unknown => {
    if (isAlias(node) && !targets.has(node)) targets.set(node, node.resolve(document));
    return targets.get(node) ?? node;
  };
  const spellingOf = (path: Path): Spelling => {
    const { offset, node, parent } = find(document, pairs, resolve, path);
    const line = lineAt(offset);
    if (!isScalar(node) || !node.range) return { line };
    const [start, end] = node.range;
    if (node.type === 'BLOCK_LITERAL') return { line, firstTextLine: lineAt(start) + 1 };
    const isPlain = node.type === 'PLAIN';
    const cutAt = isPlain && node.comment ? '#' : isPlain && isSeq(parent) && parent.flow ? ',' : undefined;
    return { line, cutAt, isFolded: lineAt(end) > lineAt(start) && node.type !== 'QUOTE_DOUBLE' };
  };
  try {
    const value: unknown = document.toJS({ maxAliasCount: SCENARIO_LIMITS.aliasExpansion });
    return {
      value,
      origin: new Origin(
        file,
        spellingOf,
        guessedTextOf(content, text, document, (offset) => ({ file, line: lineAt(offset) })),
      ),
    };
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    if (!/excessive/i.test(reason)) throw refuse(`The aliases of this file cannot be followed: ${reason}.`);
    throw refuse(
      `Aliases may repeat a part of a scenario at most ${SCENARIO_LIMITS.aliasExpansion.toLocaleString('en')} times. Write it out, or use "every".`,
    );
  }
}

function textOf(content: Uint8Array | string, file: string): string {
  try {
    return decodeText(typeof content === 'string' ? new TextEncoder().encode(content) : content);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file }) : error;
  }
}

/** A quick look ahead of the parser, which recurses. Brackets in a statement are balanced, so they do not add up. */
function lineNestedTooDeeply(text: string): number | undefined {
  let brackets = 0;
  const index = text.split('\n').findIndex((line) => {
    if (
      (/^(?:\s*[-?] )*/.exec(line.slice(0, 1000))?.[0].replaceAll(/\s/g, '').length ?? 0) >
      SCENARIO_LIMITS.nesting
    )
      return true;
    for (const [token] of line.matchAll(/"(?:[^"\\]|\\.){0,1000}"|(?:^|\s)#.*|[[\]{}]/g)) {
      if (token === '[' || token === '{') brackets++;
      else if (token === ']' || token === '}') brackets = Math.max(0, brackets - 1);
      if (brackets > SCENARIO_LIMITS.nesting) return true;
    }
    return false;
  });
  return index < 0 ? undefined : index + 1;
}

const startOf = (node: unknown): number => (isNode(node) ? (node.range?.[0] ?? 0) : 0);

/** The deepest part of `path` that is there, and where it starts. For an entry of a map, that is at its key. */
function find(
  document: Document,
  pairs: Map<YAMLMap, Map<string, Pair>>,
  resolve: (node: unknown) => unknown,
  path: Path,
): { offset: number; node: unknown; parent: unknown } {
  let found = {
    offset: startOf(document.contents),
    node: document.contents as unknown,
    parent: undefined as unknown,
  };
  for (const key of path) {
    const { node } = found;
    const pair = isMap(node) ? pairs.get(node)?.get(String(key)) : undefined;
    const item = isSeq(node) ? (node.items[Number(key)] as Node | undefined) : undefined;
    if (!pair && !item) break;
    found = {
      offset: startOf(pair ? pair.key : item),
      node: resolve(pair ? pair.value : item),
      parent: node,
    };
  }
  return found;
}

/** Whether a file is a scenario that has `firmware`. Most have no such word, and are not parsed twice. */
export function isBoardFile(content: Uint8Array, file: string): boolean {
  if (content.length > SCENARIO_LIMITS.bytes || !textOf(content, file).includes('firmware')) return false;
  return Object.hasOwn(Object(readDocument(content, file).value), 'firmware');
}
