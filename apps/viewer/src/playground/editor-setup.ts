import { autocompletion, closeBrackets, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter } from '@codemirror/lint';
import { type Extension, StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  MatchDecorator,
  ViewPlugin,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';

/** Marks the line of the call at the timeline's cursor. */
export const setCurrentLine = StateEffect.define<number | undefined>();

const currentLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const effect = effects.find((each) => each.is(setCurrentLine));
    if (!effect) return marks.map(changes);
    const line = effect.value as number | undefined;
    if (line === undefined || line > newDoc.lines) return Decoration.none;
    return Decoration.set(Decoration.line({ class: 'current-line' }).range(newDoc.line(line).from));
  },
  provide: (field) => EditorView.decorations.from(field),
});

const yamlColours = HighlightStyle.define([
  { tag: tags.propertyName, class: 'syntax-key' },
  { tag: [tags.comment, tags.punctuation], class: 'syntax-quiet' },
]);

/** To YAML a statement is plain text, so its calls are found by their brackets. */
const calls = new MatchDecorator({
  regexp: /\b\w+(?=\()|\b(for|if)(?= \()/g,
  decoration: Decoration.mark({ class: 'syntax-call' }),
});

const callColours = ViewPlugin.define(
  (view) => ({
    marks: calls.createDeco(view),
    update(change) {
      this.marks = calls.updateDeco(change, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

export function editorSetup(complete: CompletionSource, onEdit: (text: string) => void): Extension {
  return [
    lintGutter(),
    lineNumbers(),
    history(),
    yaml(),
    syntaxHighlighting(yamlColours),
    callColours,
    currentLine,
    bracketMatching(),
    closeBrackets(),
    autocompletion({ override: [complete], icons: false }),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': 'Scenario' }),
    EditorView.updateListener.of(({ docChanged, state }) => docChanged && onEdit(state.doc.toString())),
  ];
}
