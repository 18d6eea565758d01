import { parser as cpp } from '@lezer/cpp';
import { highlightCode, tagHighlighter, tags } from '@lezer/highlight';
import { parser as javascript } from '@lezer/javascript';
import { printable } from '@rtos/text';

/** A piece of a line, and the class that colours it. */
export type Token = readonly [text: string, kind: string];

/** Longer files are shown plain, so that opening one is quick. */
const MOST_COLOURED = 300_000;

const KINDS = tagHighlighter([
  { tag: tags.comment, class: 'comment' },
  { tag: [tags.keyword, tags.processingInstruction], class: 'keyword' },
  { tag: [tags.string, tags.character], class: 'string' },
  { tag: [tags.number, tags.bool, tags.null], class: 'number' },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], class: 'call' },
]);

/** A scenario is YAML whose lines are C, so a few words are all that can be told. */
const SCENARIO_TOKEN =
  /((?<=^|\s)#.*)|("[^"]*")|\b(if|else|for|while|return|break|continue)\b|\b(\w+(?=\())|\b(\d\w*)|\w+|[^]/g;
const SCENARIO_KINDS = ['comment', 'string', 'keyword', 'call', 'number'];

export function highlight(file: string, source: string): Token[][] {
  const text = printable(source);
  if (text.length > MOST_COLOURED) return text.split('\n').map((line) => [[line, '']]);
  if (/\.(?:ya?ml|json|s|ld)$/i.test(file)) return text.split('\n').map(scenarioTokens);
  const parser = /\.[cm]?[jt]s$/i.test(file) ? javascript.configure({ dialect: 'ts' }) : cpp;
  const lines: Token[][] = [[]];
  highlightCode(
    text,
    parser.parse(text),
    KINDS,
    (piece, kind) => lines.at(-1)?.push([piece, kind]),
    () => lines.push([]),
  );
  return lines;
}

function scenarioTokens(line: string): Token[] {
  return Array.from(line.matchAll(SCENARIO_TOKEN), ([text, ...groups]) => [
    text,
    SCENARIO_KINDS[groups.findIndex(Boolean)] ?? '',
  ]);
}
