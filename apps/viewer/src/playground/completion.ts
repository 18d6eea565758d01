import { type Completion, type CompletionSource, snippetCompletion } from '@codemirror/autocomplete';
import type { Text } from '@codemirror/state';
import type { Vocabulary } from '../worker/protocol';

/** Completes calls in a block of C or a list of statements, and keys anywhere else. */
export function completionFrom({ calls, keys }: Vocabulary): CompletionSource {
  const callOptions = calls.map(callCompletion);
  const keyOptions = keys.map(({ name, description }): Completion => ({
    label: name,
    apply: `${name}: `,
    info: description,
  }));
  return (context) => {
    const word = context.matchBefore(/[A-Za-z_]\w*/);
    if (!word && !context.explicit) return null;
    const line = context.state.doc.lineAt(context.pos);
    const before = line.text.slice(0, (word?.from ?? context.pos) - line.from);
    const isCode = isInBlock(context.state.doc, line.number, before)
      ? !before.includes('//')
      : /^\s*- ([^(#]|\(!?\w+\))*$/.test(before);
    const options = isCode
      ? callOptions
      : /(^|[{,])\s*$/.test(before) && !before.includes('(')
        ? keyOptions
        : [];
    return { from: word?.from ?? context.pos, options, validFor: /^\w*$/ };
  };
}

/** Whether one of the less indented lines above opens a block with `|`. */
function isInBlock(doc: Text, lineNumber: number, before: string): boolean {
  let indent = before.search(/\S|$/);
  for (let number = lineNumber - 1; number >= 1 && indent > 0; number--) {
    const { text } = doc.line(number);
    const own = text.search(/\S/);
    if (own < 0 || own >= indent) continue;
    if (/:\s*\|[-+]?\s*(#.*)?$/.test(text)) return true;
    indent = own;
  }
  return false;
}

function callCompletion(signature: string): Completion {
  const [, name = '', list = ''] = /^(\w+)\((.*)\)$/.exec(signature) ?? [];
  const fields = list
    .split(', ')
    .filter((parameter) => !parameter.startsWith('['))
    .map((parameter) => parameter.replace(/\w+/, '${$&}'));
  return snippetCompletion(`${name}(${fields.join(', ')})`, { label: name, detail: `(${list})` });
}
