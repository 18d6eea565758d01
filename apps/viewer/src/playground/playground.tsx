import './playground.css';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { lastCallIn } from '../session/at-cursor';
import { useSession } from '../session/store';
import { JobRunner } from '../worker/job-runner';
import type { Vocabulary } from '../worker/protocol';
import { completionFrom } from './completion';
import { Controls } from './controls';
import { Editor, type LineNote } from './editor';
import { textIn, usePlayground } from './store';
import { useRerun } from './use-rerun';

export function Playground(): ReactElement {
  const playground = usePlayground();
  const { file, heap, port, isUnsaved } = playground;
  const text = textIn(playground);
  const vocabulary = useVocabulary();
  const complete = useMemo(() => vocabulary && completionFrom(vocabulary), [vocabulary]);
  useRerun({ file, text, heap, port });
  return (
    <section className="playground" aria-label="Playground">
      <Controls ports={vocabulary?.ports ?? []} />
      {isUnsaved && (
        <p className="notice warning">
          This browser will not keep your edits. Save the scenario before you leave.
        </p>
      )}
      <Editor
        key={file}
        text={text}
        notes={useNotes(file)}
        currentLine={useCurrentLine(file)}
        complete={complete}
      />
    </section>
  );
}

/** It comes from a worker, so that the page itself holds no second copy of the kernel. */
function useVocabulary(): Vocabulary | undefined {
  const [vocabulary, setVocabulary] = useState<Vocabulary>();
  useEffect(() => {
    const runner = new JobRunner();
    void runner
      .ask('vocabulary')
      .then(setVocabulary)
      .finally(() => runner.stop());
    return () => runner.stop();
  }, []);
  return vocabulary;
}

/** What is wrong with the text if it does not run, and otherwise its findings. */
function useNotes(file: string): LineNote[] {
  const failure = useSession((session) => session.failure);
  const findings = useSession(({ report }) => report?.findings);
  return useMemo(() => {
    const notes = failure
      ? [{ ...failure, severity: 'error' as const }]
      : (findings ?? []).map(({ source, severity, message, fix }) => ({
          source,
          severity: severity === 'fault' ? ('error' as const) : severity,
          message: `${message} ${fix}`,
        }));
    return notes.flatMap(({ source, ...note }) =>
      source?.file === file && source.line ? [{ ...note, line: source.line }] : [],
    );
  }, [file, failure, findings]);
}

function useCurrentLine(file: string): number | undefined {
  const trace = useSession(({ run, failure }) => (failure ? undefined : run?.trace));
  const cursor = useSession((session) => session.cursor);
  const source = useMemo(
    () => trace && lastCallIn(trace, trace.stateAfter(cursor.index), cursor)?.source,
    [trace, cursor],
  );
  return source?.file === file ? source.line : undefined;
}
