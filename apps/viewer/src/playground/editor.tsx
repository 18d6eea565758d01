import type { CompletionSource } from '@codemirror/autocomplete';
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { type ReactElement, useEffect, useEffectEvent, useRef } from 'react';
import { editorSetup, setCurrentLine } from './editor-setup';
import { edit, usePlayground } from './store';

export interface LineNote {
  readonly line: number;
  readonly severity: Diagnostic['severity'];
  readonly message: string;
}

interface Props {
  readonly text: string;
  readonly notes: readonly LineNote[];
  readonly currentLine: number | undefined;
  readonly complete: CompletionSource | undefined;
}

export function Editor({ text, notes, currentLine, complete }: Props): ReactElement {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const revealed = usePlayground((playground) => playground.revealed);
  const completeNow = useEffectEvent<CompletionSource>((context) => complete?.(context) ?? null);
  const create = useEffectEvent(
    () =>
      new EditorView({
        parent: parent.current ?? undefined,
        doc: text,
        extensions: editorSetup(completeNow, edit),
      }),
  );

  useEffect(() => {
    const editor = (view.current = create());
    return () => editor.destroy();
  }, []);

  // Text from outside is an edit like any other, so that it can be undone.
  useEffect(() => {
    const editor = view.current as EditorView;
    if (editor.state.doc.toString() !== text)
      editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text } });
  }, [text]);

  useEffect(() => {
    const editor = view.current as EditorView;
    editor.dispatch(
      setDiagnostics(
        editor.state,
        notes.map((note) => ({ ...note, ...wordsOn(editor.state.doc, note.line) })),
      ),
    );
  }, [notes]);

  useEffect(() => view.current?.dispatch({ effects: setCurrentLine.of(currentLine) }), [currentLine]);

  useEffect(() => {
    const editor = view.current as EditorView;
    if (!revealed) return;
    const { from, to } = wordsOn(editor.state.doc, revealed.line);
    editor.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: 'center' }),
    });
    editor.focus();
  }, [revealed]);

  return <div className="editor" ref={parent} />;
}

/** A line without its indent and its dash. */
function wordsOn(doc: Text, lineNumber: number): { from: number; to: number } {
  const { from, to, text } = doc.line(Math.min(lineNumber, doc.lines));
  return { from: from + Math.max(0, text.search(/[^\s-]/)), to };
}
