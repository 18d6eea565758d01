import { type Completion, type CompletionSource, snippetCompletion } from '@codemirror/autocomplete';
import type { Vocabulary } from '../worker/protocol';

/** Completes calls in a list of statements, and keys anywhere else. */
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
    const options = /^\s*- ([^(#]|\(!?\w+\))*$/.test(before)
      ? callOptions
      : /(^|[{,])\s*$/.test(before) && !before.includes('(')
        ? keyOptions
        : [];
    return { from: word?.from ?? context.pos, options, validFor: /^\w*$/ };
  };
}

function callCompletion(signature: string): Completion {
  const [, name = '', list = ''] = /^(\w+)\((.*)\)$/.exec(signature) ?? [];
  const fields = list
    .split(', ')
    .filter((parameter) => !parameter.startsWith('['))
    .map((parameter) => parameter.replace(/\w+/, '${$&}'));
  return snippetCompletion(`${name}(${fields.join(', ')})`, { label: name, detail: `(${list})` });
}
