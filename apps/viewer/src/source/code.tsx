import './source.css';
import type { SourceLocation } from '@rtos/core';
import type { CSSProperties, ReactElement, ReactNode } from 'react';
import type { Token } from './highlight';
import { useSource } from './use-source';

const LINES_AROUND = 2;

interface LineProps {
  readonly number: number;
  readonly tokens: readonly Token[];
  readonly isCurrent: boolean;
  readonly place?: CSSProperties;
  /** Goes after the text. */
  readonly children?: ReactNode;
}

export function CodeLine({ number, tokens, isCurrent, place, children }: LineProps): ReactElement {
  return (
    <div className="code-line" aria-current={isCurrent} style={place}>
      <span className="line-number">{number}</span>
      <code>
        {tokens.map(([text, kind], index) =>
          kind ? (
            <span key={index} className={kind}>
              {text}
            </span>
          ) : (
            text
          ),
        )}
      </code>
      {children}
    </div>
  );
}

/** A line with its neighbours, if its file can be had. */
export function Excerpt({ source, caption }: { source: SourceLocation; caption: ReactNode }): ReactNode {
  const { value: lines, isStale } = useSource(source.file);
  if (isStale || !lines?.[source.line - 1]) return undefined;
  const first = Math.max(1, source.line - LINES_AROUND);
  return (
    <figure className="excerpt">
      <figcaption>{caption}</figcaption>
      {lines.slice(first - 1, source.line + LINES_AROUND).map((tokens, index) => (
        <CodeLine
          key={index}
          number={first + index}
          tokens={tokens}
          isCurrent={first + index === source.line}
        />
      ))}
    </figure>
  );
}
