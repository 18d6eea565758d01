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
import { Origin, type Path } from './origin';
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
  try {
    const value: unknown = document.toJS({ maxAliasCount: SCENARIO_LIMITS.aliasExpansion });
    return { value, origin: new Origin(file, (path) => lineAt(offsetOf(document, pairs, path))) };
  } catch (cause) {
    throw refuse(
      `The aliases of this file cannot be followed: ${cause instanceof Error ? cause.message : String(cause)}.`,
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

/** The start of the deepest part of `path` that is there. For an entry of a map, that is its key. */
function offsetOf(document: Document, pairs: Map<YAMLMap, Map<string, Pair>>, path: Path): number {
  let node: unknown = document.contents;
  let offset = startOf(node);
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? pairs.get(node)?.get(String(key)) : undefined;
    const item = isSeq(node) ? (node.items[Number(key)] as Node | undefined) : undefined;
    if (!pair && !item) break;
    offset = startOf(pair ? pair.key : item);
    node = pair ? pair.value : item;
  }
  return offset;
}
