import type { SourceLocation } from '@rtos/core';
import { oneLine } from '@rtos/text';
import { type ReactElement, useDeferredValue, useMemo } from 'react';
import { formatPlace } from '../format';
import { useStateAtCursor } from '../session/at-cursor';
import { update, useRun, useSession } from '../session/store';
import { Empty } from '../ui/card';
import { LongList } from '../ui/long-list';
import { Name } from '../ui/name';
import { useFirst } from '../ui/use-first';
import { CodeLine } from './code';
import { type Whereabouts, whereaboutsIn } from './places';
import { useSource } from './use-source';

const LINE_HEIGHT = 18;

/** Follows whoever runs at the cursor, until the user picks a place. That holds until the cursor moves. */
export function SourcePanel(): ReactElement {
  const { trace } = useRun();
  const state = useStateAtCursor();
  const cursor = useDeferredValue(useSession((session) => session.cursor));
  const picked = useSession(({ picked, cursor }) => (picked?.cursor === cursor ? picked : undefined));
  const actors = useMemo(() => whereaboutsIn(trace, state, cursor), [trace, state, cursor]);
  const source =
    picked?.source ?? actors.flatMap(({ frames }) => frames).find((frame) => frame.source)?.source;
  return (
    <div className="source">
      <Backtraces actors={actors} shown={source} />
      <Listing source={source} actors={actors} />
    </div>
  );
}

function Backtraces({
  actors,
  shown,
}: {
  actors: readonly Whereabouts[];
  shown?: SourceLocation;
}): ReactElement {
  const [first, more] = useFirst(actors, 50);
  return (
    <nav className="backtraces" aria-label="Backtraces">
      {first.map(({ id, name, state, frames }) => (
        <section key={id} role="group" aria-label={name}>
          <header>
            <Name text={name} keepsTail />
            <span className={`tag ${state}`}>{state}</span>
          </header>
          {frames.map(({ function: called, source }, depth) => (
            <button
              key={depth}
              disabled={!source}
              aria-current={source !== undefined && source === shown}
              onClick={() => source && update(({ cursor }) => ({ picked: { source, cursor, actor: id } }))}
            >
              <Name text={called} className="code" />
              {source && (
                <bdi className="place">
                  {formatPlace({ ...source, file: source.file.replace(/.*\//, '') })}
                </bdi>
              )}
            </button>
          ))}
        </section>
      ))}
      {more}
    </nav>
  );
}

function Listing({
  source,
  actors,
}: {
  source?: SourceLocation;
  actors: readonly Whereabouts[];
}): ReactElement {
  const { value: lines, isStale } = useSource(source?.file);
  const findings = useSession(({ report }) => report?.findings);
  if (!source) return <Empty title="No line is known at the cursor" />;
  const isOn = (line: number, other?: SourceLocation): boolean =>
    other?.file === source.file && other.line === line;
  const notesOn = (line: number): ReactElement[] => [
    ...actors
      .filter(({ frames }) => isOn(line, frames.find((frame) => frame.source)?.source))
      .slice(0, 4)
      .map(({ id, name, state }) => (
        <bdi key={id} className={`tag ${state}`}>
          {oneLine(name)}
        </bdi>
      )),
    ...(findings ?? []).flatMap(({ source, cause, code, severity, message }, index) =>
      isOn(line, source) || isOn(line, cause?.source)
        ? [
            <span key={`finding ${index}`} className={`tag ${severity}`} title={oneLine(message)}>
              {isOn(line, source) ? code : `cause of ${code}`}
            </span>,
          ]
        : [],
    ),
  ];
  return (
    <div className="listing" role="region" aria-label="Source">
      <header>
        <bdi className="place">{formatPlace(source)}</bdi>
      </header>
      {isStale ? undefined : lines ? (
        <LongList
          count={lines.length}
          rowHeight={LINE_HEIGHT}
          current={source.line - 1}
          row={(index, place) => (
            <CodeLine
              key={index}
              number={index + 1}
              tokens={lines[index] ?? []}
              isCurrent={index + 1 === source.line}
              place={place}
            >
              {notesOn(index + 1)}
            </CodeLine>
          )}
        />
      ) : (
        <Empty title="This file is not here">
          Run <code>rtos view</code> in the project that holds it, record with <code>--with-sources</code>, or
          drop it on this page.
        </Empty>
      )}
    </div>
  );
}
