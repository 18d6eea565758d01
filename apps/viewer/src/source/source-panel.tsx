import type { BacktraceFrame, SourceLocation } from '@rtos/core';
import { oneLine } from '@rtos/text';
import { type ReactElement, useDeferredValue, useMemo } from 'react';
import { formatPlace } from '../format';
import { useStateAtCursor } from '../session/at-cursor';
import { useMachineAtCursor } from '../session/machine';
import { update, useRun, useSession } from '../session/store';
import { Empty } from '../ui/card';
import { LongList } from '../ui/long-list';
import { Name } from '../ui/name';
import { useFirst } from '../ui/use-first';
import { CodeLine } from './code';
import { Context } from './context';
import { ownDepthIn, type Whereabouts, whereaboutsIn, whereaboutsOf } from './places';
import { useSource } from './use-source';

const LINE_HEIGHT = 18;

/** Follows whoever runs at the cursor, until the user picks a place. That holds until the cursor moves. */
export function SourcePanel(): ReactElement {
  const { trace } = useRun();
  const state = useStateAtCursor();
  const cursor = useDeferredValue(useSession((session) => session.cursor));
  const picked = useSession(({ picked, cursor }) => (picked?.cursor === cursor ? picked : undefined));
  const { value: machine, isStale, failure } = useMachineAtCursor();
  const actors = useMemo(
    () => (machine ? whereaboutsOf(trace, state, machine) : whereaboutsIn(trace, state, cursor)),
    [trace, state, cursor, machine],
  );
  const followed = actors.find(({ frames }) => frames.some(({ source }) => source)) ?? actors[0];
  const actor = actors.find(({ id }) => id === picked?.actor) ?? (machine ? actors[0] : followed);
  const depth = picked?.depth ?? ownDepthIn(actor?.frames ?? []);
  const source = picked?.source ?? actor?.frames[depth]?.source;
  return (
    <div className="source">
      <Backtraces
        actors={actors}
        shown={picked && !picked.actor ? undefined : actor?.frames[depth]}
        isStale={isStale}
      />
      {failure ? (
        <Empty title="The firmware could not be run again">{failure}</Empty>
      ) : (
        <Listing source={source} actors={actors} />
      )}
      {actor?.context && (
        <Context
          name={actor.name}
          context={actor.context}
          call={actor.context.calls[depth]}
          isStale={isStale}
        />
      )}
    </div>
  );
}

interface BacktracesProps {
  readonly actors: readonly Whereabouts[];
  readonly shown: BacktraceFrame | undefined;
  readonly isStale: boolean;
}

function Backtraces({ actors, shown, isStale }: BacktracesProps): ReactElement {
  const [first, more] = useFirst(actors, 50);
  return (
    <nav className="backtraces" aria-label="Backtraces" aria-busy={isStale}>
      {first.map(({ id, name, state, frames }) => (
        <section key={id} role="group" aria-label={name}>
          <header>
            <Name text={name} keepsTail />
            <span className={`tag ${state}`}>{state}</span>
          </header>
          {frames.map(({ function: called, source }, depth) => (
            <button
              key={depth}
              aria-current={frames[depth] === shown}
              onClick={() => update(({ cursor }) => ({ picked: { source, cursor, actor: id, depth } }))}
            >
              <Name text={called} className="code" />
              {source && <bdi className="place">{formatPlace(source, true)}</bdi>}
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
      .filter(({ frames }) => isOn(line, frames[ownDepthIn(frames)]?.source))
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
        <bdi className="place">{formatPlace(source, false)}</bdi>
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
